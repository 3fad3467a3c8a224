#include "assess/accounts.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "history/clock.hpp"

namespace firmgrid {
namespace {

DayTotals totals_of(const std::vector<DayRun>& runs, const History& history) {
  DayTotals totals{.days = count(runs)};
  for (const DayRun& run : runs) {
    const double times_a_year = run.weight * history.days_per_year();
    totals.operating_cost += times_a_year * run.cost;
    totals.shed += times_a_year * run.shed_energy;
    totals.short_days += run.is_short() ? 1 : 0;
    totals.violated_days += run.violations.empty() ? 0 : 1;
    std::set<int> steps;
    for (const Event& overlap : run.overlaps) {
      steps.insert(overlap.step);
      totals.overlap_energy += times_a_year * overlap.amount * history.step_hours();
    }
    totals.overlap_steps += count(steps);
  }
  return totals;
}

std::vector<AssetCost> costs_by_asset(const Outcome& outcome) {
  std::vector<AssetCost> by_owner;
  by_owner.reserve(outcome.owners.size());
  for (const Owner& owner : outcome.owners) by_owner.push_back({owner.name, name_of(owner.kind)});
  for (const auto& [size, amount] : outcome.plan) {
    by_owner[size.owner].capital += size.terms.capex * amount;
    by_owner[size.owner].investment += size.terms.annual_cost * amount;
  }
  for (const DayRun& run : outcome.training_runs) {
    const double times_a_year = run.weight * outcome.study->history.days_per_year();
    for (int i = 0; i < count(by_owner); ++i) {
      by_owner[i].operating += times_a_year * run.owner_costs[i];
      by_owner[i].energy += times_a_year * run.owner_energy[i];
    }
  }
  std::vector<AssetCost> costs;
  AssetCost lost_load{"lost load", "lost_load"};
  for (int i = 0; i < count(by_owner); ++i) {
    if (outcome.owners[i].kind == AssetKind::load) {
      lost_load.operating += by_owner[i].operating;
      lost_load.energy += by_owner[i].energy;
    } else {
      costs.push_back(by_owner[i]);
    }
  }
  costs.push_back(lost_load);
  return costs;
}

void warn_of_dispatch(Outcome& outcome, const std::vector<DayRun>& runs, const DayTotals& totals,
                      std::string_view set) {
  const Study& study = *outcome.study;
  const auto overlapping = std::ranges::find_if(runs, [](auto& r) { return !r.overlaps.empty(); });
  if (overlapping != runs.end()) {
    const Event& first = overlapping->overlaps[0];
    outcome.warnings.push_back(fmt::format(
        "storage charges and discharges at once in {} steps of the {} days ({:.4g} {}h a year), "
        "first \"{}\" on {} at {}; it pays to waste energy there, so the cost is optimistic for "
        "storage that cannot",
        totals.overlap_steps, set, totals.overlap_energy, study.power_unit,
        outcome.owners[first.owner].name, day_label(study.history, overlapping->day),
        step_label(study.history, first.step)));
  }
  const auto violated = std::ranges::find_if(runs, [](auto& r) { return !r.violations.empty(); });
  if (violated != runs.end()) {
    outcome.warnings.push_back(fmt::format(
        "on {} of the {} days no shedding keeps every limit, first on {}: {}", totals.violated_days,
        set, day_label(study.history, violated->day), violated->violations[0]));
  }
}

/// Plan files are often rounded to six digits.
bool exceeds(double value, double limit) { return value > limit + 1e-5 * std::abs(limit) + 1e-12; }

}  // namespace

Outcome assess(const std::shared_ptr<const Study>& study, const Problem& problem, Workers& workers,
               const Sizes& sizes, std::vector<DayMemory> memories) {
  const DayProgram& program = problem.program;
  const History& history = study->history;
  Outcome outcome{.study = study, .threads = workers.threads(), .owners = program.owners};
  outcome.columns = dispatch_columns(program);
  outcome.warnings = study->warnings;
  for (int i = 0; i < count(program.sizes); ++i) {
    const auto& [size, amount] =
        outcome.plan.emplace_back(BuiltSize{program.sizes[i], sizes[i] * program.scale.power});
    outcome.investment_cost += size.terms.annual_cost * amount;
    outcome.capital_cost += size.terms.capex * amount;
  }

  outcome.training_runs = replay(*study, workers, sizes, problem.days, std::move(memories));
  outcome.training = totals_of(outcome.training_runs, history);
  warn_of_dispatch(outcome, outcome.training_runs, outcome.training, "training");
  std::vector<double> costs;
  std::vector<double> weights;
  for (const DayRun& run : outcome.training_runs) {
    costs.push_back(run.cost);
    weights.push_back(run.weight);
  }
  if (problem.risk.has_tail()) {
    outcome.risk_premium =
        history.days_per_year() * problem.risk.of(costs, weights) - outcome.training.operating_cost;
  }
  outcome.operating_cost = outcome.training.operating_cost + outcome.risk_premium;
  outcome.objective = outcome.investment_cost + outcome.operating_cost;
  outcome.costs = costs_by_asset(outcome);

  if (!study->test.empty()) {
    outcome.test_runs = replay(*study, workers, sizes, scenarios_of(history, study->test));
    outcome.test = totals_of(outcome.test_runs, history);
    warn_of_dispatch(outcome, outcome.test_runs, *outcome.test, "test");
  }
  return outcome;
}

std::vector<std::string> broken_limits(const Outcome& outcome, const std::vector<SizeTie>& ties) {
  const Study& study = *outcome.study;
  std::vector<std::string> broken;
  const auto report = [&](const BuiltSize& built, std::string_view fault, double limit) {
    broken.push_back(
        fmt::format("the {} of \"{}\", {:.7g}, is {} {:.7g}", name_of(built.size.dimension),
                    outcome.owners[built.size.owner].name, built.amount, fault, limit));
  };
  for (const BuiltSize& built : outcome.plan) {
    const Build& terms = built.size.terms;
    if (exceeds(built.amount, terms.max)) report(built, "above its max of", terms.max);
    if (exceeds(terms.min, built.amount)) report(built, "below its min of", terms.min);
    if (terms.unit > 0 && std::abs(std::remainder(built.amount, terms.unit)) > 1e-5 * terms.unit) {
      report(built, "not a multiple of its unit of", terms.unit);
    }
  }
  for (const auto& [power, energy, hours] : ties) {
    const double tied = hours * outcome.plan[power].amount;
    if (exceeds(outcome.plan[energy].amount, tied) || exceeds(tied, outcome.plan[energy].amount)) {
      report(outcome.plan[energy], "not hours times power, which is", tied);
    }
  }
  if (exceeds(outcome.capital_cost, study.budget)) {
    broken.push_back(fmt::format("the capital cost, {:.10g}, is above the budget of {:.10g}",
                                 outcome.capital_cost, study.budget));
  }
  if (!study.value_of_lost_load && outcome.training.short_days > 0) {
    broken.push_back(fmt::format(
        "load is shed on {} training days, though the case allows none; that shed is not priced",
        outcome.training.short_days));
  }
  if (outcome.training.violated_days > 0) {
    broken.push_back(fmt::format("an operating limit is broken on {} training days",
                                 outcome.training.violated_days));
  }
  return broken;
}

}  // namespace firmgrid
