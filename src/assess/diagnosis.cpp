#include "assess/diagnosis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "history/clock.hpp"
#include "solve/decomposition.hpp"

namespace firmgrid {
namespace {

constexpr std::size_t most_listed = 3;

std::string row_name(const Study& study, const DayProgram& program, const RowId& id) {
  if (id.kind == RowKind::constraint) return program.title(program.constraints[id.index]);
  return name_of(program.network.limits[id.index], study.network);
}

/// The voltage by which a limit is passed, from the excess in its state.
double voltage_excess(const Network& network, const NetworkLimit& limit, double excess) {
  if (network.physics != Physics::lindistflow) return excess;
  const Bus& bus = network.buses[limit.element];
  const bool low = limit.kind == LimitKind::low_voltage;
  const double bound = low ? bus.v_min : bus.v_max;
  return std::abs(std::sqrt(std::max(0.0, bound * bound + (low ? -2 : 2) * excess)) - bound);
}

std::string describe(const Study& study, const DayProgram& program, const WorkingRow& row) {
  const std::string step = step_label(study.history, row.id.step);
  const double power = std::abs(row.excess) * program.scale.power;
  if (row.id.kind == RowKind::balance) {
    return fmt::format("at {}, {} power is {:.4g} {} {}", step,
                       row.id.index == 0 ? "active" : "reactive", power,
                       row.id.index == 0 ? study.power_unit : study.power_unit.substr(0, 1) + "var",
                       row.excess > 0 ? "in surplus, with nowhere to go" : "short");
  }
  std::string amount = fmt::format("{:.4g} {}", power, study.power_unit);
  if (row.id.kind == RowKind::constraint) {
    const Constraint& constraint = program.constraints[row.id.index];
    if (constraint.keeps_firm_loads())
      return fmt::format("at {}, {} is {} short", step, program.title(constraint), amount);
    if (constraint.is_wish()) return program.title(constraint) + " is broken on that day";
    if (!constraint.seldom_binds) amount += "h";
  } else if (const NetworkLimit& limit = program.network.limits[row.id.index];
             limit.kind != LimitKind::rating) {
    amount = fmt::format(
        "{:.4g} per unit",
        voltage_excess(study.network, limit, row.excess * program.network.voltage_unit));
  }
  return fmt::format("at {}, {} is broken by {}", step, row_name(study, program, row.id), amount);
}

std::string first_few(std::vector<std::string> items, std::string_view separator) {
  const std::size_t more = items.size() - std::min(items.size(), most_listed);
  items.resize(items.size() - more);
  return fmt::format("{}{}", fmt::join(items, separator),
                     more > 0 ? fmt::format("{}and {} more", separator, more) : "");
}

/// The step with most shed, where it is shed, and the limits whose duals say that they cause it.
std::string describe_shed(const Study& study, const WorkingDay& day) {
  const DayProgram& program = day.program;
  std::vector<double> by_step(program.steps);
  for (int j = 0; j < count(day.values); ++j) {
    if (program.quantity_of(j).role == Role::shed) by_step[j % program.steps] += day.values[j];
  }
  const int step = static_cast<int>(std::ranges::max_element(by_step) - by_step.begin());
  std::vector<std::pair<double, int>> loads;
  for (int q = 0; q < count(program.quantities); ++q) {
    const double shed = day.values[q * program.steps + step];
    if (program.quantities[q].role != Role::shed || shed < 1e-9) continue;
    loads.emplace_back(-shed, program.quantities[q].owner);
  }
  std::ranges::sort(loads);
  std::vector<std::string> places;
  places.reserve(loads.size());
  for (const auto& [shed, owner] : loads) {
    places.push_back(fmt::format("{:.4g} of \"{}\" at bus {}", -shed * program.scale.power,
                                 program.owners[owner].name,
                                 study.network.buses[program.owners[owner].bus].name));
  }
  std::vector<std::string> causes;
  for (const WorkingRow& row : day.rows) {
    if (row.id.step != step || std::abs(row.dual) < 1e-6) continue;
    if (row.id.kind == RowKind::balance) {
      if (row.dual > 0)
        causes.emplace_back(row.id.index == 0 ? "the supply" : "the reactive supply");
    } else if (row.id.kind == RowKind::limit || program.constraints[row.id.index].seldom_binds) {
      causes.push_back(row_name(study, program, row.id));
    }
  }
  causes.erase(std::unique(causes.begin(), causes.end()), causes.end());
  return fmt::format(
      "at {}, {:.4g} {} of load cannot be served ({}), limited by {}; {:.4g} {}h over the day",
      step_label(study.history, step), by_step[step] * program.scale.power, study.power_unit,
      first_few(places, ", "), causes.empty() ? "the supply" : first_few(causes, ", "),
      day.shed_energy() * program.scale.power, study.power_unit);
}

/// The plan with the least mean shortfall, whatever it costs.
Solution closest_plan(const Problem& problem, Workers& workers, const SolveOptions& options) {
  Problem closest{problem.program, problem.first_stage, problem.days, Risk()};
  std::ranges::fill(closest.first_stage.costs, 0);
  Subproblems subproblems(closest, workers, {"shortfall", [&](const DayPass& pass) {
                                               evaluate_days(workers, closest.days, pass,
                                                             {.shortfall = true});
                                             }});
  return solve_decomposed(closest, subproblems,
                          {.gap = 1e-4, .seed = options.seed, .stop = options.stop});
}

}  // namespace

std::vector<WorkingRow> broken_rows(const WorkingDay& day) {
  std::vector<WorkingRow> rows;
  for (WorkingRow row : day.rows) {
    row.excess += std::exchange(row.waived, 0);
    row.gradient = nullptr;
    if (std::abs(row.excess) > noticeable / 10) rows.push_back(row);
  }
  std::ranges::stable_sort(rows, {}, [](const WorkingRow& row) { return -std::abs(row.excess); });
  return rows;
}

std::vector<std::string> describe_violations(const Study& study, const DayProgram& program,
                                             const std::vector<WorkingRow>& broken) {
  std::vector<std::string> texts;
  texts.reserve(broken.size());
  for (const WorkingRow& row : broken) texts.push_back(describe(study, program, row));
  return texts;
}

std::string explain_infeasibility(const Study& study, const Problem& problem, Workers& workers,
                                  const SolveOptions& options) {
  const Solution closest = closest_plan(problem, workers, options);
  if (!closest.feasible) {
    return located({study.file},
                   "no feasible plan: no sizes fit the units, the hours and the budget together");
  }
  struct Failure {
    double size = 0;
    std::string text;
  };
  std::vector<Failure> failures(problem.days.size());
  std::vector<Parameters> given;
  given.reserve(problem.days.size());
  for (const Scenario& day : problem.days)
    given.push_back(problem.first_stage.parameters(day, closest.decisions));
  workers.run(count(problem.days), [&](int d, DaySolver& solver) {
    const WorkingDay& day = solver.explain(given[d], problem.days[d].inputs);
    if (const auto violations = describe_violations(study, day.program, broken_rows(day));
        !violations.empty()) {
      failures[d] = {1e6 * day.violation(), first_few(violations, "; ")};
    } else if (!problem.program.may_shed && day.shed_energy() > 1e-7) {
      failures[d] = {day.shed_energy(), describe_shed(study, day)};
    }
  });
  const auto worst = std::ranges::max_element(failures, {}, &Failure::size);
  const auto failed = std::ranges::count_if(failures, [](const Failure& f) { return f.size > 0; });
  if (failed == 0) {
    return located({study.file}, "no feasible plan: the closest misses by no more than rounding");
  }
  const FirstStage& stage = problem.first_stage;
  const bool spent = stage.capital(closest.decisions) >= 0.999 * stage.budget;
  return located(
      {study.file},
      fmt::format("no feasible plan. The closest{} fails on {} of {} {}.\n"
                  "The worst is {}: {}.\n"
                  "Allow more to be built{}, or {}.",
                  std::isfinite(stage.budget)
                      ? fmt::format(" within the budget of {:.10g}", stage.budget)
                      : "",
                  failed, failures.size(),
                  std::ranges::any_of(problem.days, [](auto& day) { return day.distance > 0; })
                      ? "days and deviations"
                      : "training days",
                  label(study.history, problem.days[worst - failures.begin()]), worst->text,
                  spent ? ", raise limits.budget" : "",
                  study.may_shed_all() ? "relax that limit"
                                       : "let load be shed at economics.value_of_lost_load"));
}

}  // namespace firmgrid
