#include "solve/decomposition.hpp"

#include <algorithm>

#include "solve/benders/samples.hpp"
#include "solve/benders/search.hpp"

namespace firmgrid {

Solution solve_decomposed(const Problem& problem, DayBank& bank, const SolveOptions& options) {
  const std::vector<Stage> stages = growing_samples(problem.days, problem.program.steps);
  // The least sizes keep to the budget if any do.
  Sizes start = problem.first_stage.range.lower;
  double radius = getenv("R0") ? atof(getenv("R0")) : 0.25;
  SolveOptions roughly = options;
  roughly.gap = std::max(options.gap, getenv("RG") ? atof(getenv("RG")) : 2e-3);
  for (std::size_t i = 0; i + 1 < stages.size(); ++i) {
    Search search(problem, stages[i].sample, bank, roughly);
    search.solve_relaxed(start, radius);
    // A sample that no plan serves proves that none serves all the days.
    if (search.solution().bounds.lower == infinity) return search.solution();
    if (!search.region().centre().empty()) start = search.region().centre();
    radius = getenv("R1") ? atof(getenv("R1")) : 0.05;
    for (const int day : stages[i + 1].sample.days) bank.start_like(day, stages[i].nearest[day]);
  }
  Search search(problem, stages.back().sample, bank, options);
  search.solve_relaxed(start, radius);
  if (problem.first_stage.has_units()) search.solve_whole();
  return search.solution();
}

}  // namespace firmgrid
