#include "methods/ambiguity/generation.hpp"

#include <algorithm>
#include <cmath>

#include "methods/ambiguity/examiner.hpp"
#include "solve/decomposition.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {
namespace {

/// Of the gap: the master's share, and the worst case's.
constexpr double master_share = 0.6;
constexpr double examiner_share = 0.3;
/// Rounds in a row that move neither bound: with a plan to show, and without.
constexpr int most_idle_rounds = 8;
constexpr int most_unserved_rounds = 200;

/// Plans against the deviations found so far.
class Relaxation {
 public:
  Relaxation(const Ambiguity& ambiguity, Problem problem, Examiner& examiner, Workers& workers)
      : problem_(std::move(problem)),
        subproblems_(problem_, workers, {"worst deviation", [&examiner](const DayPass& pass) {
                                           examiner.evaluate(pass);
                                         }}) {
    for (const Scenario& day : problem_.days) problem_.deviations.push_back({day});
    if (!ambiguity.radius()) return;
    // Past the support's diameter the dual is 0 anyway, so a larger figure would only be unwieldy.
    const double unit = problem_.distance_unit = ambiguity.distance_unit();
    std::vector<double>& slopes = problem_.measure.margin.slopes;
    slopes.resize(problem_.first_stage.add_decision());
    slopes.push_back(std::min(ambiguity.radius().value_or(0) / unit,
                              2 * problem_.program.steps * problem_.program.step_hours));
  }

  Solution solve(Strategy& strategy, const SolveOptions& options) {
    if (auto solution = try_extensive(problem_, strategy, options)) return std::move(*solution);
    Solution solution = start_ ? resume_decomposed(problem_, subproblems_, *start_, options)
                               : solve_decomposed(problem_, subproblems_, options);
    start_ = solution.decisions;
    return solution;
  }

  [[nodiscard]] double radius_dual(const Sizes& point) const {
    return problem_.distance_unit > 0 ? point.back() / problem_.distance_unit : 0;
  }

  void add(const std::vector<Scenarios>& deviations) {
    for (int d = 0; d < count(deviations); ++d) {
      Scenarios& known = problem_.deviations[d];
      for (const Scenario& day : deviations[d]) {
        if (std::ranges::find(known, day.inputs, &Scenario::inputs) == known.end())
          known.push_back(day);
      }
    }
  }

 private:
  Problem problem_;
  Subproblems subproblems_;
  std::optional<Sizes> start_;
};

}  // namespace

Planned plan_against(const Ambiguity& ambiguity, double proof_effort, const Problem& problem,
                     const Study& study, Workers& workers, const SolveOptions& options) {
  Examiner examiner(ambiguity, problem, workers);
  Relaxation relaxation(ambiguity, problem, examiner, workers);
  // Whole days are added a round at a time, so the extensive form pays only when it is asked for.
  Planned best{.solved = {.strategy = study.solver.strategy == Strategy::extensive
                                          ? Strategy::extensive
                                          : Strategy::decomposed}};
  Solution& plan = best.solved.solution;
  Bounds& bounds = plan.bounds;
  SolveOptions inner = options;
  inner.gap = options.gap * master_share;
  inner.report = [&](const Iteration& now) {
    const bool all_days = now.days == count(problem.days);
    const bool exact = examiner.is_exact() && best.solved.strategy == Strategy::decomposed;
    options.report({{all_days ? std::max(bounds.lower, now.bounds.lower) : now.bounds.lower,
                     exact ? std::min(bounds.upper, now.bounds.upper) : bounds.upper},
                    now.days});
  };
  for (int idle = 0;; ++idle) {
    const Solution trial = relaxation.solve(best.solved.strategy, inner);
    if (!trial.feasible && !plan.feasible) bounds = trial.bounds;
    if (!trial.feasible) break;
    const double slack = allowance(trial.bounds.upper, options.gap);
    if (trial.bounds.lower > bounds.lower + slack / 10) idle = 0;
    bounds.lower = std::max(bounds.lower, trial.bounds.lower);
    const Sizes sizes(trial.decisions.begin(),
                      trial.decisions.begin() + problem.first_stage.decisions());
    WorstCase worst =
        examiner.search(sizes, relaxation.radius_dual(trial.decisions),
                        examiner_share * problem.cost_allowance(trial.bounds.upper, options.gap));
    const auto excess = [&] { return problem.objective(sizes, worst.found) - bounds.lower; };
    const bool last = idle >= most_idle_rounds || options.stop();
    const auto holds = [&] {
      return worst.served &&
             problem.measure.excess(sizes, worst.found) <= 2 * problem.measure.tolerance();
    };
    const bool worth_proving = holds() && (last || excess() <= slack);
    if (worth_proving) worst = examiner.prove(proof_effort, options.stop);
    relaxation.add(examiner.deviations());
    if (!holds() && idle < most_unserved_rounds) continue;
    if (!holds()) break;
    if (const double proved = problem.objective(sizes, worst.proved); proved <= bounds.upper) {
      if (!last && proved < bounds.upper - std::max(slack, proved - bounds.lower) / 10) idle = 0;
      plan = {true, sizes, {bounds.lower, proved}};
      best.worst_case = worst;
    }
    options.report({bounds, count(problem.days)});
    // When the proof's own slack is most of the gap, a better plan would not close it.
    const bool proof_is_short = worth_proving && worst.proved - worst.found >= excess();
    if (bounds.gap() <= options.gap || proof_is_short || last) break;
  }
  if (!plan.feasible) best.unserved = examiner.unserved();
  return best;
}

}  // namespace firmgrid
