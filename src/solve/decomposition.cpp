#include "solve/decomposition.hpp"

#include <algorithm>

#include "solve/benders/samples.hpp"
#include "solve/benders/search.hpp"

namespace firmgrid {
namespace {

// Of the trust region, as shares of the peak demand: from nothing built, and from a sample's
// optimum.
constexpr double first_radius = 0.25;
constexpr double later_radius = 0.05;
/// A sample's optimum is further than this from the true one anyway.
constexpr double sample_gap = 2e-3;

}  // namespace

Solution solve_decomposed(const Problem& problem, DayBank& bank, const SolveOptions& options) {
  const std::vector<Stage> stages = growing_samples(problem.days, problem.program.steps);
  // The least sizes keep to the budget if any do.
  Sizes start = problem.first_stage.range.lower;
  double radius = first_radius;
  SolveOptions roughly = options;
  roughly.gap = std::max(options.gap, sample_gap);
  for (std::size_t i = 0; i + 1 < stages.size(); ++i) {
    Search search(problem, stages[i].sample, bank, roughly);
    search.solve_relaxed(start, radius);
    // A sample that no plan serves proves that none serves all the days.
    if (search.solution().bounds.lower == infinity) return search.solution();
    if (!search.region().centre().empty()) start = search.region().centre();
    radius = later_radius;
    for (const int day : stages[i + 1].sample.days) bank.start_like(day, stages[i].nearest[day]);
  }
  Search search(problem, stages.back().sample, bank, options);
  search.solve_relaxed(start, radius);
  if (problem.first_stage.has_units()) search.solve_whole();
  return search.solution();
}

}  // namespace firmgrid
