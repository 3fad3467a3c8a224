#include "assess/plan_runs.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

void warn_of_lone_days(Warnings& warnings, Joining joining) {
  warnings.push_back(fmt::format(
      "the {} days could not be run one after another within the physical limits, so there each "
      "day ends as it began, and yearly limits are ignored",
      joining == Joining::testing ? "test" : "training"));
}

}  // namespace

JoinedRuns run_joined_days(Outcome& outcome, PlanningModel& planning, const Planned& planned) {
  const Study& study = *planning.study;
  const Problem& problem = planning.planner->problem();
  const Solution& solution = planned.solved.solution;
  const bool has_links = problem.first_stage.has_links() &&
                         count(solution.decisions) == problem.first_stage.decisions();
  JoinedRuns as_planned{.keeps_links = false};
  if (has_links) {
    as_planned = replay_as_planned(study, planning.workers, problem, planned.solved);
    outcome.record.missed_links =
        !as_planned.keeps_links ||
        as_planned.mending_cost > allowance(solution.bounds.upper, study.solver.gap) / 10;
    outcome.dispatch.planning = as_planned.runs;
    const bool weighs_every_day =
        problem.measure.weight > 0 && problem.risk.tail_weight < 1 && !planning.planner->deviates();
    if (study.reduction || (as_planned.keeps_links && weighs_every_day)) return as_planned;
  }
  Scenarios days = problem.days;
  if (study.reduction) {
    for (Scenario& day : days) day.calendar.successor = day.calendar.day;
  }
  JoinedRuns best = replay_with_best_links(planning.study, planning.program.scale,
                                           solution.decisions, days, Joining::training);
  const auto breaks_more = [&](const DayRun& run) {
    return !run.overruns.empty() || (run.is_short() && !study.may_shed());
  };
  if (as_planned.keeps_links && (!best.keeps_links || std::ranges::any_of(best.runs, breaks_more)))
    return as_planned;
  if (!best.keeps_links) {
    warn_of_lone_days(outcome.warnings, Joining::training);
    best.decisions = problem.first_stage.with_sizes(solution.decisions).least();
  }
  outcome.dispatch.planning = best.runs;
  const bool is_no_worse =
      as_planned.keeps_links && risk_of(problem, as_planned.runs) <= risk_of(problem, best.runs);
  return is_no_worse ? as_planned : best;
}

std::vector<DayRun> run_days(Dispatcher& dispatcher, const Sizes& sizes, const DaySet& days,
                             const QuotaPolicy& policy, Joining joining, Warnings& warnings) {
  const Scenarios scenarios = scenarios_of(dispatcher.study->history, days);
  if (!joins_days(*dispatcher.study)) return replay(dispatcher, sizes, scenarios, policy);
  JoinedRuns joined =
      replay_with_best_links(dispatcher.study, dispatcher.program.scale, sizes, scenarios, joining);
  if (!joined.keeps_links) warn_of_lone_days(warnings, joining);
  return std::move(joined.runs);
}

}  // namespace firmgrid
