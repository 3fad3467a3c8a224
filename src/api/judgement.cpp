#include "api/judgement.hpp"

#include <algorithm>
#include <cmath>

#include "assess/limits.hpp"
#include "solve/rivals.hpp"

namespace firmgrid {
namespace {

/// What the solvers' tolerances leave of a day's cost, which matters when that is near 0.
constexpr double least_difference = 2e-6;

/// Sets the bound and the gap, and returns whether that is closed. `lower` is for a day, of which
/// `money` makes a year.
bool set_gap(Outcome& outcome, double lower, double money) {
  PlanCost& cost = outcome.cost;
  const bool has_upper = (!outcome.hedge || outcome.hedge->proved) &&
                         (outcome.reduction || outcome.broken_limits.empty());
  const double upper = has_upper ? cost.objective / money : infinity;
  // The plan's own replay is a rival too. It may use a limit's tolerance, and so gain a little.
  if (upper < refuting_cost(lower) - allowance(lower, 1e-3)) lower = -infinity;
  if (std::isfinite(lower)) cost.lower_bound = std::min(lower * money, cost.objective);
  const double gap = Bounds{lower, upper}.gap();
  if (std::isfinite(gap)) cost.gap = gap;
  return gap <= std::max(outcome.study->solver.gap, least_gap) + least_gap ||
         upper - lower <= least_difference;
}

/// Of a search that ended by itself, with its gap open.
Status open_status(const Study& study, const Planned& planned) {
  if (planned.worst_case) return Status::unproved;
  return study.method->traits().guarantee == Guarantee::optimum ? Status::stalled
                                                                : Status::heuristic;
}

}  // namespace

void list_broken_limits(Outcome& outcome, const FoundPlan& found, const DayProgram& program) {
  if (found.given || found.capped || found.refuted || outcome.study->reduction ||
      outcome.record.missed_links || (outcome.hedge && !outcome.worst_case_is_exact()))
    outcome.broken_limits = broken_limits(outcome, program);
}

void judge(Outcome& outcome, FoundPlan& found, const PlanningModel& planning,
           const Conditioning& conditioning, Status stopped) {
  const Study& study = *planning.study;
  list_broken_limits(outcome, found, planning.program);
  outcome.status = Status::evaluated;
  if (found.given) return;

  const Solved& solved = found.planned.solved;
  const double lower = solved.solution.bounds.lower + planning.planner->offset();
  const bool closed = set_gap(outcome, conditioning.is_too_coarse(outcome) ? -infinity : lower,
                              money_a_year(study, planning.program.scale));
  outcome.status = closed                       ? Status::optimal
                   : stopped == Status::stalled ? open_status(study, found.planned)
                                                : stopped;
  outcome.record.strategy = solved.strategy;
  if (outcome.cost.lower_bound || (std::isinf(lower) && !found.refuted)) {
    outcome.record.convergence = std::move(found.convergence);
    return;
  }
  outcome.warnings.emplace_back(
      "the solver's lower bound did not stand up to a check, so none is given; look for figures "
      "of extreme size in the case, or try the other solver.strategy");
}

bool may_prove_more(const Outcome& outcome, const FoundPlan& found) {
  if (outcome.status == Status::optimal || found.given ||
      outcome.study->method->traits().guarantee == Guarantee::nothing)
    return false;
  return outcome.status == Status::stalled || !outcome.cost.lower_bound || found.capped;
}

}  // namespace firmgrid
