#include "methods/robust/worst_day.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planning/planner.hpp"

namespace firmgrid {
namespace {

/// About as many days decide the plan as there are sizes, and a round costs a pass over all days.
constexpr int days_a_round = 5;

/// How badly a day goes: by how much it is not served, and then what it costs.
using Badness = std::pair<double, double>;

}  // namespace

Solved plan_for_worst_day(const Problem& problem, Strategy strategy, Workers& workers,
                          const SolveOptions& options) {
  const int days = count(problem.days);
  Problem few = problem;
  few.days.clear();
  std::vector<int> outside = every_day(days);
  std::vector<Badness> badness(days);
  Solved best{.memories = std::vector<DayMemory>(days)};
  Bounds& bounds = best.solution.bounds;
  SolveOptions inner = options;
  inner.gap = 0.9 * options.gap;
  inner.known_cuts = nullptr;  // Each round has other days.
  inner.report = [&](const Iteration& now) {
    // The worst of some days never costs more than the worst of all.
    bounds.lower = std::max(bounds.lower, std::min(now.bounds.lower, bounds.upper));
    options.report({bounds, days});
  };

  for (Solution trial{.decisions = problem.first_stage.range.lower};;) {
    const double accuracy =
        problem.cost_allowance(std::isfinite(bounds.lower) ? bounds.lower : 1, options.gap) / 20;
    const auto keep = [&](int d, const DayValue& value) {
      badness[d] = {value.shortfall ? value.shortfall->at(problem.first_stage.parameters(
                                          problem.days[d], trial.decisions))
                                    : 0,
                    value.cost()};
    };
    evaluate_days(
        workers, problem.days,
        {problem.first_stage, every_day(days), trial.decisions, accuracy, best.memories, keep});
    const double worst = std::ranges::max(badness).second;
    const bool too_dear =
        problem.measure.excess(trial.decisions, worst) > 2 * problem.measure.tolerance();
    const double cost = too_dear ? infinity : problem.objective(trial.decisions, worst);
    if (trial.feasible && cost < bounds.upper)
      best.solution = {true, trial.decisions, {bounds.lower, cost}};
    options.report({bounds, days});
    if (best.solution.feasible && (bounds.gap() <= options.gap || options.stop())) return best;

    std::ranges::stable_sort(outside, {}, [&](int d) { return badness[d]; });
    // If the worst day is already among the few, they are solved as well as they can be.
    if (outside.empty() || (trial.feasible && badness[outside.back()] < std::ranges::max(badness) &&
                            std::isfinite(cost)))
      return best;
    for (int added = 0; added < days_a_round && !outside.empty(); ++added, outside.pop_back()) {
      few.days.push_back(problem.days[outside.back()]);
    }
    for (Scenario& day : few.days) day.weight = 1.0 / count(few.days);
    few.risk = worst_of(few.days);
    Solved solved = solve(few, strategy, workers, inner);
    if (!solved.solution.feasible) return best.solution.feasible ? best : solved;
    best.strategy = solved.strategy;
    trial = std::move(solved.solution);
    bounds.lower = std::max(bounds.lower, trial.bounds.lower);
  }
}

}  // namespace firmgrid
