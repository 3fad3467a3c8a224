#include "assess/accounts.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "assess/plan_runs.hpp"
#include "assess/true_wind.hpp"
#include "history/clock.hpp"

namespace firmgrid {
namespace {

constexpr int costliest_days_kept = 10;

std::vector<AssetCost> costs_by_asset(const Outcome& outcome) {
  std::vector<AssetCost> by_owner;
  by_owner.reserve(outcome.owners.size());
  for (const Owner& owner : outcome.owners) by_owner.push_back({owner.name, name_of(owner.kind)});
  for (const auto& [size, amount] : outcome.plan) {
    by_owner[size.owner].capital += size.terms.capex * amount;
    by_owner[size.owner].investment += size.terms.annual_cost * amount;
  }
  for (const DayRun& run : outcome.dispatch.planning) {
    const double times_a_year = run.day.weight * outcome.study->history.days_per_year();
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

void warn_of_quotas_met_by_shedding(Outcome& outcome) {
  const PlanLimits& limits = outcome.study->limits;
  const double unserved = outcome.totals.training.unserved_share();
  if (limits[LimitName::unserved_share].is_set() || unserved < 0.005) return;
  for (const LimitName name : {LimitName::renewable_share, LimitName::emissions}) {
    if (!limits[name].is_set()) continue;
    outcome.warnings.push_back(located(
        limits[name].origin, fmt::format("{:.3g}% of demand is shed, which counts toward "
                                         "limits.{}; limits.unserved_share would bound that",
                                         100 * unserved, name_of(name, limit_names))));
  }
}

/// The cost of a year by the method's own measure, given its days' runs and its worst case.
double measured_cost(const Study& study, const Planner& planner, const std::vector<DayRun>& runs,
                     const std::optional<double>& worst_case) {
  const Problem& problem = planner.problem();
  const double days_per_year = study.history.days_per_year();
  if (worst_case) return days_per_year * problem.program.scale.money * *worst_case;
  return days_per_year * problem.program.scale.money *
         (risk_of(problem, runs) + planner.fixed_margin());
}

std::optional<double> found_cost(const std::optional<WorstCase>& worst) {
  return worst && worst->served ? std::optional(worst->found) : std::nullopt;
}

/// What the plan guards against: its worst distribution, or its costliest days.
std::optional<Hedge> hedge_of(const Study& study, const Planner& planner, Workers& workers,
                              const Planned& planned, const std::vector<DayRun>& runs) {
  const std::optional<WorstCase>& worst = planned.worst_case;
  const std::optional<Guard> guard = planner.guard();
  if (!guard) return std::nullopt;
  const double money = study.history.days_per_year() * planner.problem().program.scale.money;
  Hedge hedge{.worst_day = guard->worst_day, .radius = guard->radius};
  hedge.found = measured_cost(study, planner, runs, found_cost(worst));
  if (worst) {
    hedge.served = worst->served;
    if (std::isfinite(worst->proved)) hedge.proved = money * worst->proved;
    hedge.radius_dual = money * worst->radius_dual;
    hedge.runs =
        replay(study, workers, planner.problem().first_stage.at(planned.solved.solution.decisions),
               worst->days);
  } else {
    hedge.proved = hedge.found;
    if (planner.fixed_margin() > 0)
      hedge.radius_dual = money * planner.fixed_margin() / hedge.radius.value_or(1);
    if (hedge.worst_day) hedge.runs = runs;
  }
  std::ranges::stable_sort(hedge.runs, std::greater(), &DayRun::cost);
  if (hedge.worst_day) hedge.runs.resize(std::min(count(hedge.runs), costliest_days_kept));
  return hedge;
}

/// What operation costs on all the training days, by the plan's own method.
double cost_on_all_days(const Outcome& outcome, PlanningModel& planning, const Planned& planned,
                        const QuotaPolicy& policy) {
  const Study& study = *outcome.study;
  const Sizes& sizes = planned.solved.solution.decisions;
  const bool merges_days = study.method->traits().merges_days;
  // A policy or a worst case's links for every day would undo what the reduction saved, so the
  // premium is carried over.
  if (joins_days(study)) {
    return merges_days ? outcome.cost.operating
                       : outcome.cost.risk_premium +
                             totals_of(outcome.dispatch.training, study.history).operating_cost;
  }
  const std::unique_ptr<Planner> whole = pose(planning, scenarios_of(study.history, study.train));
  const double premium =
      planned.policy ? outcome.cost.risk_premium
                     : money_a_year(study, planning.program.scale) * whole->margin_at(sizes);
  return premium + measured_cost(study, *whole,
                                 merges_days
                                     ? replay(planning, sizes, whole->problem().days, policy)
                                     : outcome.dispatch.training,
                                 found_cost(whole->worst_case(sizes, false)));
}

/// Runs the plan on all the training days, and evaluates it there by the same method.
void check_reduction(Outcome& outcome, PlanningModel& planning, const Planned& planned,
                     const QuotaPolicy& policy) {
  const Study& study = *outcome.study;
  outcome.dispatch.training = run_days(planning, planned.solved.solution.decisions, study.train,
                                       policy, Joining::training, outcome.warnings);
  const double on_all_days = cost_on_all_days(outcome, planning, planned, policy);
  const double base =
      study.objective == Objective::total ? outcome.cost.investment + on_all_days : on_all_days;
  const double promised = outcome.hedge ? outcome.hedge->found : outcome.cost.operating;
  outcome.reduction = {outcome.objective_at(on_all_days),
                       base == 0 ? 0 : (promised - on_all_days) / std::abs(base)};
}

void account_for_operation(Outcome& outcome, PlanningModel& planning, const Planned& planned,
                           QuotaPolicy& policy) {
  const Study& study = *planning.study;
  Planner& planner = *planning.planner;
  std::optional<JoinedRuns> joined;
  if (joins_days(study)) {
    joined = run_joined_days(outcome, planning, planned);
  } else {
    policy = settle_policy(planning, planned.solved, outcome.dispatch.planning);
  }
  const std::vector<DayRun>& runs = joined ? joined->runs : outcome.dispatch.planning;
  const Decisions& decisions = joined ? joined->decisions : planned.solved.solution.decisions;
  outcome.hedge = hedge_of(study, planner, planning.workers, planned, runs);
  outcome.cost.operating = outcome.hedge ? outcome.hedge->proved.value_or(outcome.hedge->found)
                                         : measured_cost(study, planner, runs, {});
  if (planned.policy && std::isfinite(planned.policy->cost))
    outcome.cost.operating = measured_cost(study, planner, {}, planned.policy->cost);
  outcome.cost.operating +=
      money_a_year(study, planning.program.scale) * planner.margin_at(decisions);
  outcome.cost.objective = outcome.objective_at(outcome.cost.operating);
  outcome.cost.by_asset = costs_by_asset(outcome);
  const double premium =
      outcome.cost.operating - totals_of(outcome.dispatch.planning, study.history).operating_cost;
  if (std::abs(premium) > 1e-11 * std::abs(outcome.cost.operating))
    outcome.cost.risk_premium = premium;
}

}  // namespace

DayTotals totals_of(const std::vector<DayRun>& runs, const History& history) {
  DayTotals totals{.days = count(runs)};
  for (const DayRun& run : runs) {
    const double times_a_year = run.day.weight * history.days_per_year();
    totals.operating_cost += times_a_year * run.cost;
    totals.shed += times_a_year * run.shed_energy;
    totals.lost_load_cost += times_a_year * run.shed_cost;
    totals.short_days += run.is_short() ? 1 : 0;
    totals.violated_days += run.violations.empty() ? 0 : 1;
    totals.days_over_limits += run.overruns.empty() ? 0 : 1;
    totals.energies.add(times_a_year, run.energies);
    std::set<int> steps;
    for (const Event& overlap : run.overlaps) {
      steps.insert(overlap.step);
      totals.overlap_energy += times_a_year * overlap.amount * history.step_hours();
    }
    totals.overlap_steps += count(steps);
  }
  return totals;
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
        outcome.owners[first.owner].name, label(study.history, overlapping->day),
        step_label(study.history, first.step)));
  }
  const auto violated = std::ranges::find_if(runs, [](auto& r) { return !r.violations.empty(); });
  if (violated != runs.end()) {
    outcome.warnings.push_back(fmt::format(
        "on {} of the {} days no shedding keeps every limit, first on {}: {}", totals.violated_days,
        set, label(study.history, violated->day), violated->violations[0]));
  }
  const auto over = std::ranges::find_if(runs, [](auto& r) { return !r.overruns.empty(); });
  if (over != runs.end()) {
    outcome.warnings.push_back(fmt::format(
        "on {} of the {} days the plan cannot keep {}, first on {}", totals.days_over_limits, set,
        over->overruns[0], label(study.history, over->day)));
  }
}

Outcome account_for_plan(PlanningModel& planning, const Planned& planned, QuotaPolicy& policy) {
  const Study& study = *planning.study;
  const DayProgram& program = planning.program;
  const Sizes& sizes = planned.solved.solution.decisions;
  Outcome outcome{.study = planning.study, .owners = program.owners};
  outcome.dispatch.columns = dispatch_columns(program);
  outcome.warnings = study.warnings;
  for (int i = 0; i < count(program.sizes); ++i) {
    const auto& [size, amount] =
        outcome.plan.emplace_back(BuiltSize{program.sizes[i], sizes[i] * program.scale.power});
    outcome.cost.investment += size.terms.annual_cost * amount;
    outcome.cost.capital += size.terms.capex * amount;
  }
  outcome.wakes = wake_reports(outcome);

  account_for_operation(outcome, planning, planned, policy);
  if (study.reduction) check_reduction(outcome, planning, planned, policy);
  const std::vector<DayRun>& trained =
      study.reduction ? outcome.dispatch.training : outcome.dispatch.planning;
  outcome.totals.training = totals_of(trained, study.history);
  warn_of_dispatch(outcome, trained, outcome.totals.training, "training");
  warn_of_quotas_met_by_shedding(outcome);
  return outcome;
}

}  // namespace firmgrid
