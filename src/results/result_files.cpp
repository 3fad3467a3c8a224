#include "results/result_files.hpp"

#include "assess/units.hpp"
#include "files/csv_writer.hpp"
#include "history/clock.hpp"

namespace firmgrid {
namespace {

std::string plan_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  CsvWriter table;
  table.texts({"name", "kind", "bus", "size", "unit", "existing", "new", "capital_cost",
               "investment_cost"});
  table.end_row();
  for (const auto& [size, amount] : outcome.plan) {
    const Owner& owner = outcome.owners[size.owner];
    table << owner.name << name_of(owner.kind)
          << (owner.bus == none ? "" : study.network.buses[owner.bus].name)
          << name_of(size.dimension) << unit_of(study, size.dimension) << size.existing << amount
          << size.terms.capex * amount << size.terms.annual_cost * amount;
    table.end_row();
  }
  return table.content();
}

std::string costs_by_asset_table(const Outcome& outcome) {
  CsvWriter table;
  table.texts({"name", "kind", "capital_cost", "investment_cost", "operating_cost"})
      << fmt::format("energy [{}h]", outcome.study->power_unit);
  table.end_row();
  std::vector<AssetCost> costs = outcome.cost.by_asset;
  if (outcome.cost.risk_premium != 0) {
    costs.push_back({"risk premium", "risk_premium", 0, 0, outcome.cost.risk_premium});
  }
  for (const AssetCost& cost : costs) {
    table << cost.name << cost.kind << cost.capital << cost.investment << cost.operating
          << cost.energy;
    table.end_row();
  }
  return table.content();
}

/// Calls `write(run, begin_row)` for every day; `begin_row(step)` writes the cells that place a
/// row.
template <class Write>
void for_each_day(const Outcome& outcome, CsvWriter& table, Write write) {
  const auto write_set = [&](const char* set, const std::vector<DayRun>& runs) {
    for (const DayRun& run : runs) {
      if (set == std::string_view("worst") && run.day.distance == 0) continue;
      write(run, [&](int step) {
        table << set << key_of(run.day) << step + 1.0
              << step_stamp(outcome.study->history, run.day.day, step);
      });
    }
  };
  write_set(outcome.reduction ? "representative" : "train", outcome.dispatch.planning);
  write_set("train", outcome.dispatch.training);
  write_set("test", outcome.dispatch.test);
  if (outcome.totals.stress) write_set("stress", outcome.totals.stress->runs);
  if (outcome.totals.stress_test) write_set("stress_test", outcome.totals.stress_test->runs);
  if (outcome.hedge) write_set("worst", outcome.hedge->runs);
}

std::string worst_days_table(const Outcome& outcome) {
  const History& history = outcome.study->history;
  CsvWriter table;
  table.texts({"rank", "day", "weight", "distance", "cost", "step", "time"});
  for (const Series& series : history.series) table << series.name;
  table.end_row();
  for (int rank = 0; outcome.hedge && rank < count(outcome.hedge->runs); ++rank) {
    const DayRun& run = outcome.hedge->runs[rank];
    for (int step = 0; step < history.steps; ++step) {
      table << rank + 1.0 << key_of(run.day) << run.day.weight << run.day.distance << run.cost
            << step + 1.0 << step_stamp(history, run.day.day, step);
      for (int i = step; i < count(run.day.inputs); i += history.steps) table << run.day.inputs[i];
      table.end_row();
    }
  }
  return table.content();
}

std::string dispatch_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  CsvWriter table;
  table.texts({"set", "day", "step", "time"});
  for (const DispatchColumn& column : outcome.dispatch.columns) {
    const std::string unit =
        column.reactive ? study.power_unit.substr(0, 1) + "var" : unit_of(study, column.dimension);
    table << fmt::format("{}{}{} [{}]", column.owner, column.owner.empty() ? "" : " ",
                         column.measure, unit);
  }
  table.end_row();
  const int width = count(outcome.dispatch.columns);
  for_each_day(outcome, table, [&](const DayRun& run, const auto& begin_row) {
    for (int step = 0; step < study.history.steps; ++step) {
      begin_row(step);
      for (int column = 0; column < width; ++column) table << run.table[step * width + column];
      table.end_row();
    }
  });
  return table.content();
}

std::string shed_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  CsvWriter table;
  table.texts({"set", "day", "step", "time", "load", "bus"})
      << fmt::format("shed [{}]", study.power_unit);
  table.end_row();
  for_each_day(outcome, table, [&](const DayRun& run, const auto& begin_row) {
    for (const Event& shed : run.sheds) {
      const Owner& load = outcome.owners[shed.owner];
      begin_row(shed.step);
      table << load.name << study.network.buses[load.bus].name << shed.amount;
      table.end_row();
    }
  });
  return table.content();
}

/// Calls `write(index)` for each step of the evidence's days, after the cells that place it.
template <class Write>
void for_each_judged_step(const Outcome& outcome, const Evidence& evidence, CsvWriter& table,
                          Write write) {
  const History& history = outcome.study->history;
  for (int i = 0; i < count(evidence.runs) * history.steps; ++i) {
    const Scenario& day = evidence.runs[i / history.steps].day;
    table << (evidence.in_sample ? "train" : "test") << key_of(day) << i % history.steps + 1.0
          << step_stamp(history, day.day, i % history.steps);
    write(i);
    table.end_row();
  }
}

std::string ac_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  CsvWriter table;
  table.texts({"set", "day", "step", "time", "verdict", "v_min", "v_min_bus", "v_max", "v_max_bus",
               "loading", "loaded_line"})
      << fmt::format("loss [{}]", study.power_unit);
  table.end_row();
  if (!outcome.evidence || !outcome.evidence->ac) return table.content();
  const std::vector<AcStep>& steps = outcome.evidence->ac->steps;
  for_each_judged_step(outcome, *outcome.evidence, table, [&](int i) {
    const AcStep& step = steps[i];
    if (!step.converged) {
      table.texts({"not converged", "", "", "", "", "", "", ""});
      return;
    }
    table << (step.out_of_limits() ? "out of limits"
              : step.uncovered > 0 ? "losses uncovered"
                                   : "ok")
          << step.v_min << study.network.buses[step.v_min_bus].name << step.v_max
          << study.network.buses[step.v_max_bus].name << step.loading
          << (step.loaded_line == none ? "" : study.network.lines[step.loaded_line].name)
          << step.loss;
  });
  return table.content();
}

std::string time_order_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  CsvWriter table;
  table.texts({"set", "day", "step", "time"})
      << fmt::format("demand [{}]", study.power_unit) << fmt::format("shed [{}]", study.power_unit);
  for (const Storage& storage : study.storages)
    table << fmt::format("{} starting level [{}h]", storage.name, study.power_unit);
  if (!study.grids.empty()) table << "outage survived [h]";
  table.end_row();
  if (!outcome.evidence || !outcome.evidence->time_order) return table.content();
  const TimeOrder& order = *outcome.evidence->time_order;
  const std::optional<Outage>& outage = outcome.evidence->outage;
  for_each_judged_step(outcome, *outcome.evidence, table, [&](int i) {
    table << order.demand[i] << order.shed[i];
    for (const std::vector<double>& levels : order.levels) table << levels[i];
    if (outage) table << outage->hours[i];
  });
  return table.content();
}

}  // namespace

ResultFiles result_files(const Outcome& outcome, std::string (*page)(const Outcome&)) {
  const auto made_by = [&](std::string (*make)(const Outcome&)) {
    return [make, &outcome] { return make(outcome); };
  };
  return {ResultKind::plan,
          {{"plan.csv", made_by(plan_table)},
           {"costs.csv", made_by(costs_by_asset_table)},
           {"dispatch.csv", made_by(dispatch_table)},
           {"shed.csv", made_by(shed_table)},
           {"worst_days.csv", made_by(worst_days_table)},
           {"ac_check.csv", made_by(ac_table)},
           {"time_order.csv", made_by(time_order_table)},
           {"report.html", made_by(page)},
           {"result.json", made_by(result_json)}}};
}

}  // namespace firmgrid
