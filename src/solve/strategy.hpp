#pragma once

#include "solve/problem.hpp"
#include "solve/workers.hpp"

namespace firmgrid {

struct Solved {
  Solution solution;
  Strategy strategy = Strategy::extensive;  ///< The one that gave the plan.
  std::vector<DayMemory> memories;          ///< A start for replaying each day, or empty.
};

/// Solves by the strategy asked for or, for `automatic`, by the one that should be faster.
Solved solve(const Problem& problem, Strategy strategy, Workers& workers,
             const SolveOptions& options);

}  // namespace firmgrid
