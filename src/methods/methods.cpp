#include "methods/methods.hpp"

#include "history/representatives.hpp"
#include "methods/ambiguity/examiner.hpp"
#include "methods/ambiguity/generation.hpp"
#include "methods/ambiguity/steepest_slope.hpp"
#include "methods/endogenous/iteration.hpp"
#include "methods/endogenous/margin.hpp"
#include "methods/moment/moment.hpp"
#include "methods/worst_day.hpp"
#include "solve/quotas/quota_search.hpp"
#include "solve/rivals.hpp"
#include "solve/side_constraint.hpp"

namespace firmgrid {
namespace {

/// Each takes a pass over the days; those that need a worst case or rules take far more.
constexpr int most_rivals = 8;
constexpr int most_slow_rivals = 1;

}  // namespace

double money_a_year(const Study& study, const Scale& scale) {
  return scale.money * study.history.days_per_year();
}

Scenarios planning_days(const Study& study) {
  Scenarios days = scenarios_of(study.history, study.train);
  return study.reduction ? representatives(study, days) : days;
}

Planner::Planner(const Study& study, const DayProgram& program, Scenarios days, Workers& workers)
    : study_(study),
      workers_(workers),
      problem_{program,
               FirstStage(program, study.history.days_per_year(),
                          study.limits[LimitName::budget].value, study.objective, days),
               std::move(days)} {
  const MethodSettings& method = study.method;
  if (method.name == Method::deterministic) {
    problem_.days = {mean_of(problem_.days)};
  } else if (method.name == Method::stochastic) {
    problem_.risk = {method.cvar_weight, 1 - method.cvar_alpha};
  } else if (method.takes_worst_day()) {
    problem_.risk = worst_of(problem_.days);
  } else if (method.name == Method::moment) {
    pose_rules();
  } else if (method.name == Method::robust || method.name == Method::wasserstein) {
    pose_ambiguity();
  }
  pose_limits();
}

void Planner::pose_limits() {
  const Scale& scale = problem_.program.scale;
  const Objective objective = study_.objective;
  problem_.measure = {
      .weight = objective == Objective::total || objective == Objective::operation ? 1.0 : 0.0,
      .limit =
          study_.limits[LimitName::operating_cost].value / money_a_year(study_, scale) - margin_};
  const PlanLimit& stress_shed = study_.limits[LimitName::stress_shed];
  if (!stress_shed.is_set()) return;
  const Scenarios days = scenarios_of(study_.history, study_.stress);
  const Measure shed{0, stress_shed.value / scale.power, stress_margin(study_, problem_.program)};
  problem_.side_constraints.push_back(std::make_shared<SideConstraint>(
      write_stress_day(study_, scale), problem_.first_stage, days,
      study_.method.name == Method::robust ? worst_of(days) : Risk(), shed, workers_.threads()));
}

void Planner::warn_of_prices(const Ambiguity& ambiguity) {
  for (int s = 0; s < count(study_.history.series); ++s) {
    const Series& series = study_.history.series[s];
    if (ambiguity.effects()[s].is_price && (radius_ || series.up > 0 || series.down > 0)) {
      warnings_.push_back(located(
          series.origin,
          fmt::format("series \"{}\" is a price, so it keeps its values and does not deviate",
                      series.name)));
    }
  }
}

void Planner::pose_ambiguity() {
  auto ambiguity = std::make_shared<Ambiguity>(study_, problem_.program);
  const MethodSettings& method = study_.method;
  radius_ = ambiguity->radius();
  if (radius_ == 0 && method.radius == 0) return;
  warn_of_prices(*ambiguity);
  if (radius_ && method.support == Support::unbounded) {
    if (*radius_ > 0) margin_ = *radius_ * steepest_slope(study_, *ambiguity, problem_, workers_);
  } else if (ambiguity->moves_anything()) {
    ambiguity_ = std::move(ambiguity);
  } else if (radius_ || method.budget > 0) {
    warnings_.push_back(located(method.origin,
                                "no series can deviate in a way that raises the cost, so this is "
                                "the stochastic plan; give a series up or down"));
  }
}

void Planner::pose_rules() {
  const MethodSettings& method = study_.method;
  warn_of_prices(Ambiguity(study_, problem_.program));
  rule_model_ =
      std::make_shared<RuleModel>(study_, problem_.program, problem_.first_stage.range.upper);
  if (rule_model_->kinds.empty() && method.budget > 0) {
    fail(method.origin,
         "no series can deviate, so there is nothing for rules to follow; give a profile "
         "up or down, or use the stochastic method");
  }
  const std::vector<DeviationKind>& kinds = rule_model_->kinds;
  const bool any_two_sided =
      std::ranges::adjacent_find(kinds, {}, &DeviationKind::series) != kinds.end();
  for (const DeviationKind& kind : kinds) {
    const Series& series = study_.history.series[kind.series];
    if (method.budget == 0 || (series.up > 0 && series.down > 0)) continue;
    warnings_.push_back(located(
        series.origin,
        fmt::format("series \"{}\" is one-sided, with no {}; under moment, deviations average to "
                    "nothing, so its rules must be possible but cost nothing{}. Give it both up "
                    "and down, or use robust with set = \"box\"",
                    series.name, series.up > 0 ? "down" : "up",
                    any_two_sided ? "" : ", and the plan may be no more than the stochastic one")));
  }
}

std::optional<Rules> Planner::rules(const Sizes& sizes, const SolveOptions& options) const {
  if (!rule_model_) return std::nullopt;
  // A given plan may be larger than the case allows, and the model's chords and switches must reach
  // it.
  Sizes largest = problem_.first_stage.range.upper;
  for (int i = 0; i < count(largest); ++i) largest[i] = std::max(largest[i], sizes[i]);
  return best_rules(RuleModel(study_, problem_.program, largest), problem_, study_, workers_, sizes,
                    options);
}

Planned Planner::solve_checked(const Problem& problem, const SolveOptions& options) const {
  Planned planned = solve_by_method(problem, options);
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
    const auto worst = worst_case(rival, true);
    const auto ruled = rules(rival, options);
    const double cost = worst   ? worst->proved
                        : ruled ? ruled->cost
                                : cost_within_quotas(problem, workers_, {{.sizes = rival}});
    if (problem.objective(rival, cost) < refuting && problem.measure.excess(rival, cost) == 0)
      throw FalseBound(rival);
  }
}

Planned Planner::solve_by_method(const Problem& problem, const SolveOptions& options) const {
  if (ambiguity_) return plan_against(*ambiguity_, problem, study_, workers_, options);
  if (rule_model_) return plan_with_rules(*rule_model_, problem, study_, workers_, options);
  const Strategy strategy = study_.solver.strategy;
  if (study_.method.takes_worst_day() && strategy != Strategy::extensive) {
    return {plan_for_worst_day(problem, strategy, workers_, options)};
  }
  return {solve(problem, strategy, workers_, options)};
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
      first.sizes == stage.range.lower)
    return planned;
  const bool all_have_capex = std::ranges::count(stage.capex, 0.0) == 0;
  if (all_have_capex && stage.capital(first.sizes) >= 0.999 * stage.budget) return planned;

  Problem frugal = problem;
  frugal.first_stage.costs =
      FirstStage(problem.program, study_.history.days_per_year(), infinity).costs;
  const double kept = first.bounds.upper + allowance(first.bounds.upper, options.gap) / 20;
  frugal.measure.weight = 0;
  frugal.measure.limit = std::min(problem.measure.limit, kept);
  inner.gap = std::max(options.gap, 1e-3);
  inner.start = &first.sizes;
  inner.report = [&](const Iteration& /*now*/) {
    options.report({first.bounds, count(problem.days)});
  };
  Planned second = solve_checked(frugal, inner);
  Solution& solution = second.solved.solution;
  const bool proved =
      !second.worst_case || second.worst_case->proved <= kept + frugal.measure.tolerance();
  if (!solution.feasible || !proved ||
      solution.bounds.upper >= frugal.first_stage.cost(first.sizes))
    return planned;
  solution.bounds = {first.bounds.lower, kept};
  return second;
}

Planned Planner::plan(const SolveOptions& options) const {
  if (study_.method.name != Method::endogenous) return solve_frugally(problem_, options);
  return plan_with_margin(problem_, study_, workers_, options,
                          [this](const Problem& problem, const SolveOptions& inner) {
                            return solve_frugally(problem, inner);
                          });
}

std::optional<WorstCase> Planner::worst_case(const Sizes& sizes, bool prove) const {
  if (!ambiguity_) return std::nullopt;
  Examiner examiner(*ambiguity_, problem_, workers_);
  // A day costs about as many units as it has hours.
  const double tolerance =
      study_.history.period_hours() * (examiner.is_exact() || prove ? 1e-7 : 1e-5);
  const WorstCase& found = examiner.search(sizes, 0, tolerance);
  return prove ? examiner.prove(study_.method.proof_effort, [] { return false; }) : found;
}

}  // namespace firmgrid
