#pragma once

#include <optional>

#include "cluster/workers.hpp"
#include "solve/benders/subproblems.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

struct Solved {
  Solution solution;
  Strategy strategy = Strategy::extensive;  ///< The one that gave the plan.
  std::vector<DayMemory> memories;          ///< A start for replaying each day, or empty.
  std::vector<double> quota_duals;          ///< Likewise.
};

/// The one asked for or, for `automatic`, the one that should be faster.
Strategy chosen_strategy(const Problem& problem, Strategy asked);

Solved solve(const Problem& problem, Strategy strategy, Workers& workers,
             const SolveOptions& options);

/// The extensive form's plan, if that is the strategy. Without a plan the strategy becomes the
/// decomposition, which soon has one or confirms that there is none: a simplex run that is stopped
/// has no plan to give, and presolve can take a badly scaled program for infeasible. It does
/// so too for units that no column counts.
std::optional<Solution> try_extensive(const Problem& problem, Strategy& strategy,
                                      const SolveOptions& options);

/// By the plain decomposition, which leaves out the program's yearly quotas.
Solved solve_by_days(const Problem& problem, Workers& workers, const SolveOptions& options);

}  // namespace firmgrid
