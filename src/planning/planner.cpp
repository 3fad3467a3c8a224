#include "planning/planner.hpp"

#include "history/representatives.hpp"
#include "planning/blocks.hpp"
#include "solve/quotas/quota_search.hpp"
#include "solve/rivals.hpp"
#include "solve/side_constraint.hpp"

namespace firmgrid {
namespace {

/// Each takes a pass over the days; those that need a worst case or rules take far more.
constexpr int most_rivals = 8;
constexpr int most_slow_rivals = 1;
constexpr int least_days_for_mean_start = 60;

/// Blocks find this quickly, and it saves a search by days most of its way. Empty if it would not.
Decisions plan_for_mean(const Problem& problem, const Study& study, Workers& workers,
                        const SolveOptions& options) {
  if (problem.program.carries.empty() || problem.measure.weight == 0 ||
      count(problem.days) < least_days_for_mean_start ||
      study.solver.strategy == Strategy::extensive)
    return {};
  Problem mean{problem.program, problem.first_stage, problem.days};
  if (!suits_blocks(mean)) return {};
  std::ranges::fill(mean.first_stage.units, 0);
  return solve_in_blocks(mean, study, Joining::planning, workers,
                         {.gap = 1e-2, .seed = options.seed, .stop = options.stop})
      .solution.decisions;
}

}  // namespace

double money_a_year(const Study& study, const Scale& scale) {
  return scale.money * study.history.days_per_year();
}

Scenarios planning_days(const Study& study) {
  Scenarios days = scenarios_of(study.history, study.train);
  return study.reduction ? representatives(study, days) : days;
}

Risk worst_of(const Scenarios& days) {
  return {1, std::ranges::min(days, {}, &Scenario::weight).weight};
}

std::unique_ptr<Planner> pose(Dispatcher& dispatcher, Scenarios days) {
  return dispatcher.study->method->pose(dispatcher, {dispatcher.program, {}, std::move(days)});
}

Planner::Planner(Dispatcher& dispatcher, Problem problem)
    : study_(*dispatcher.study), workers_(dispatcher.workers), problem_(std::move(problem)) {
  problem_.first_stage =
      FirstStage(problem_.program, study_.history.days_per_year(),
                 study_.limits[LimitName::budget].value, study_.objective, problem_.days);
}

void Planner::pose_limits() {
  const Scale& scale = problem_.program.scale;
  const Objective objective = study_.objective;
  problem_.measure = {
      .weight = objective == Objective::total || objective == Objective::operation ? 1.0 : 0.0,
      .limit = study_.limits[LimitName::operating_cost].value / money_a_year(study_, scale) -
               fixed_margin()};
  const PlanLimit& stress_shed = study_.limits[LimitName::stress_shed];
  if (!stress_shed.is_set()) return;
  Scenarios days = scenarios_of(study_.history, study_.stress);
  for (Scenario& day : days) day.calendar = {};  // Each stands alone.
  const Measure shed{0, stress_shed.value / scale.power, stress_margin()};
  problem_.side_constraints.push_back(std::make_shared<SideConstraint>(
      write_stress_day(study_, scale), problem_.first_stage, days,
      study_.method->traits().limits_worst_day ? worst_of(days) : Risk(), shed,
      workers_.threads()));
}

Planned Planner::evaluate(const Decisions& point, const SolveOptions& options) const {
  // Not in one initialiser: if that throws, GCC 12 frees the point twice.
  Planned planned{{{.decisions = point}}};
  Decisions& decisions = planned.solved.solution.decisions;
  if (count(point) < problem_.first_stage.decisions()) {
    if (!deviates() && !problem_.risk.has_tail() && !study_.reduction) return planned;
    const Problem operation{problem_.program, problem_.first_stage.with_sizes(point), problem_.days,
                            problem_.risk};
    if (Planned best = search(operation, options); best.solved.solution.feasible) return best;
    decisions = operation.first_stage.least();
  }
  planned.worst_case = worst_case(decisions, true);
  planned.policy = policy(decisions, options);
  return planned;
}

Planned Planner::solve_checked(const Problem& problem, const SolveOptions& options) const {
  SolveOptions inner = options;
  const Decisions start = options.start == nullptr && (deviates() || problem.risk.has_tail())
                              ? plan_for_mean(problem, study_, workers_, options)
                              : Decisions();
  if (!start.empty()) inner.start = &start;
  Planned planned = search(problem, inner);
  if (planned.solved.strategy == Strategy::extensive) challenge(problem, planned.solved, options);
  return planned;
}

/// The days as they are cost no more than with quotas, deviations or rules, so they come first.
void Planner::challenge(const Problem& problem, const Solved& solved,
                        const SolveOptions& options) const {
  const Solution& best = solved.solution;
  const double refuting = refuting_cost(best.bounds.lower);
  if (refuting == -infinity) return;
  const double accuracy = problem.cost_allowance(std::isinf(refuting) ? 1 : refuting, 1e-6);
  Subproblems subproblems(problem, workers_);
  const Sample all = whole_sample(problem);
  int slow_tries = deviates() ? most_slow_rivals : most_rivals;
  for (const Sizes& rival : rivals_of(problem.first_stage, best, {}, most_rivals)) {
    const auto pass = subproblems.evaluate(all, rival, accuracy, refuting, options.stop);
    if (!pass) return;
    if (!pass->feasible || pass->objective >= refuting) continue;
    if (!deviates() && problem.program.quotas.empty()) throw FalseBound(rival);
    if (slow_tries-- == 0) return;
    const Planned own = evaluate(rival, options);
    const double cost = own.worst_case ? own.worst_case->proved
                        : own.policy   ? own.policy->cost
                                       : cost_within_quotas(problem, workers_, own.solved);
    if (problem.objective(rival, cost) < refuting && problem.measure.excess(rival, cost) == 0)
      throw FalseBound(rival);
  }
}

Planned Planner::search(const Problem& problem, const SolveOptions& options) const {
  Strategy strategy = chosen_strategy(problem, study_.solver.strategy);
  if (!suits_blocks(problem)) return {solve(problem, strategy, workers_, options)};
  if (auto solution = try_extensive(problem, strategy, options))
    return {{std::move(*solution), strategy}};
  return {solve_in_blocks(problem, study_, Joining::planning, workers_, options)};
}

/// With money to spare, the least operating cost says nothing against building what is never used.
/// So a second solve takes the least investment that keeps that cost.
Planned Planner::solve_frugally(const Problem& problem, const SolveOptions& options) const {
  if (study_.objective != Objective::operation) return solve_checked(problem, options);
  SolveOptions inner = options;
  KnownCuts own;
  if (inner.known_cuts == nullptr) inner.known_cuts = &own;
  inner.gap = 0.8 * options.gap;
  Planned planned = solve_checked(problem, inner);
  const Solution& first = planned.solved.solution;
  const FirstStage& stage = problem.first_stage;
  if (!first.feasible || std::isinf(first.bounds.upper) || options.stop() ||
      std::equal(first.decisions.begin(), first.decisions.begin() + stage.sizes(),
                 stage.range.lower.begin()))
    return planned;
  const bool all_have_capex =
      std::count(stage.capex.begin(), stage.capex.begin() + stage.sizes(), 0.0) == 0;
  if (all_have_capex && stage.capital(first.decisions) >= 0.999 * stage.budget) return planned;

  Problem frugal = problem;
  frugal.first_stage.costs = FirstStage(problem.program, study_.history.days_per_year(), infinity,
                                        Objective::total, problem.days)
                                 .costs;
  const double kept = first.bounds.upper + allowance(first.bounds.upper, options.gap) / 20;
  frugal.measure.weight = 0;
  frugal.measure.limit = std::min(problem.measure.limit, kept);
  inner.gap = std::max(options.gap, 1e-3);
  inner.start = &first.decisions;
  inner.report = [&](const Iteration& /*now*/) {
    options.report({first.bounds, count(problem.days)});
  };
  Planned second = solve_checked(frugal, inner);
  Solution& solution = second.solved.solution;
  const bool proved =
      !second.worst_case || second.worst_case->proved <= kept + frugal.measure.tolerance();
  if (!solution.feasible || !proved ||
      solution.bounds.upper >= frugal.first_stage.cost(first.decisions))
    return planned;
  solution.bounds = {first.bounds.lower, kept};
  return second;
}

Planned Planner::plan(const SolveOptions& options) { return solve_frugally(problem_, options); }

}  // namespace firmgrid
