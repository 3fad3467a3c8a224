#include "io/result_files.hpp"

#include "history/clock.hpp"
#include "io/atomic_files.hpp"
#include "io/csv_writer.hpp"

namespace firmgrid {
namespace {

std::string unit_of(const Study& study, Dimension dimension) {
  return study.power_unit + (dimension == Dimension::energy ? "h" : "");
}

std::string plan_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  CsvWriter table;
  table << "name"
        << "kind"
        << "bus"
        << "size"
        << "unit"
        << "existing"
        << "new"
        << "capital_cost"
        << "investment_cost";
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

std::string cost_table(const Outcome& outcome) {
  CsvWriter table;
  table << "name"
        << "kind"
        << "capital_cost"
        << "investment_cost"
        << "operating_cost" << fmt::format("energy [{}h]", outcome.study->power_unit);
  table.end_row();
  std::vector<AssetCost> costs = outcome.costs;
  if (outcome.risk_premium != 0) {
    costs.push_back({"risk premium", "risk_premium", 0, 0, outcome.risk_premium});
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
  for (const auto* runs : {&outcome.training_runs, &outcome.test_runs}) {
    for (const DayRun& run : *runs) {
      write(run, [&](int step) {
        table << (runs == &outcome.test_runs ? "test" : "train");
        run.day == none ? table << "mean" : table << run.day + 1.0;
        table << step + 1.0 << step_stamp(outcome.study->history, run.day, step);
      });
    }
  }
}

std::string dispatch_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  CsvWriter table;
  table << "set"
        << "day"
        << "step"
        << "time";
  for (const DispatchColumn& column : outcome.columns) {
    const std::string unit =
        column.reactive ? study.power_unit.substr(0, 1) + "var" : unit_of(study, column.dimension);
    table << fmt::format("{}{}{} [{}]", column.owner, column.owner.empty() ? "" : " ",
                         column.measure, unit);
  }
  table.end_row();
  const int width = count(outcome.columns);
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
  table << "set"
        << "day"
        << "step"
        << "time"
        << "load"
        << "bus" << fmt::format("shed [{}]", study.power_unit);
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

}  // namespace

void write_result(const Outcome& outcome, const std::filesystem::path& folder) {
  AtomicFiles files;
  files.write(folder / "plan.csv", plan_table(outcome));
  files.write(folder / "costs.csv", cost_table(outcome));
  files.write(folder / "dispatch.csv", dispatch_table(outcome));
  files.write(folder / "shed.csv", shed_table(outcome));
  // Last, so that whoever waits for it finds the tables in place.
  files.write(folder / "result.json", result_json(outcome));
  files.commit();
}

}  // namespace firmgrid
