#include "solve/decomposition.hpp"

#include <algorithm>

#include "solve/benders/branching.hpp"
#include "solve/benders/samples.hpp"
#include "solve/checkpoint.hpp"

namespace firmgrid {
namespace {

// Of the trust region, as shares of the peak demand: from nothing built, and from a sample's
// optimum.
constexpr double first_radius = 0.25;
constexpr double later_radius = 0.05;
/// A sample's optimum is further than this from the true one anyway.
constexpr double sample_gap = 2e-3;

Solution solve_all_days(const Problem& problem, Subproblems& subproblems, const Decisions& start,
                        double radius, const SolveOptions& options, const Decisions& known = {}) {
  const Sample all = whole_sample(problem);
  Search search(problem, all, subproblems, options);
  search.solve(start, radius, known);
  const Decisions relaxed = search.region().centre();
  if (problem.first_stage.has_units()) branch_on_units(search, options.gap);
  search.challenge(relaxed);
  if (problem.first_stage.has_links()) search.settle_links();
  if (options.stop() && search.solution().bounds.gap() > options.gap) search.save(true);
  return search.solution();
}

/// Empty unless a checkpoint has this search on all its days. One of the samples only leaves its
/// cuts.
std::optional<Solution> go_on_from_checkpoint(const Problem& problem, Subproblems& subproblems,
                                              const SolveOptions& options) {
  const auto saved =
      options.checkpoint == nullptr ? std::nullopt : options.checkpoint->restore(subproblems);
  if (!saved || saved->centre.empty()) return std::nullopt;
  const Decisions& start =
      saved->best.empty() || problem.first_stage.has_units() ? saved->centre : saved->best;
  if (!problem.first_stage.allows(start)) return std::nullopt;
  return solve_all_days(problem, subproblems, start, later_radius, options, saved->best);
}

}  // namespace

Solution solve_decomposed(const Problem& problem, Subproblems& subproblems,
                          const SolveOptions& options) {
  if (auto resumed = go_on_from_checkpoint(problem, subproblems, options)) return *resumed;
  if (options.start != nullptr) {
    Decisions known = *options.start;
    known.resize(problem.first_stage.decisions());
    if (problem.first_stage.allows(known))
      return resume_decomposed(problem, subproblems, known, options);
  }
  Decisions start = problem.first_stage.least();
  double radius = first_radius;
  SolveOptions roughly = options;
  roughly.gap = std::max(options.gap, sample_gap);
  const std::vector<Stage> stages = growing_samples(problem);
  for (std::size_t i = 0; i < stages.size(); ++i) {
    Search search(problem, stages[i].sample, subproblems, roughly);
    search.solve(start, radius);
    // A sample that no plan serves proves that none serves all the days. One that passes a limit on
    // their mean proves nothing.
    if (search.solution().bounds.lower == infinity && !problem.measure.is_limited() &&
        problem.side_constraints.empty())
      return search.solution();
    start = search.region().centre();
    radius = later_radius;
    const Sample next = i + 1 < stages.size() ? stages[i + 1].sample : whole_sample(problem);
    subproblems.start_like(next, stages[i]);
  }
  return solve_all_days(problem, subproblems, start, radius, options);
}

Solution resume_decomposed(const Problem& problem, Subproblems& subproblems, const Decisions& start,
                           const SolveOptions& options) {
  if (auto resumed = go_on_from_checkpoint(problem, subproblems, options)) return *resumed;
  return solve_all_days(problem, subproblems, start, later_radius, options);
}

}  // namespace firmgrid
