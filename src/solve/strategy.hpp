#pragma once

#include "solve/benders/cut_pool.hpp"
#include "solve/problem.hpp"
#include "solve/workers.hpp"

namespace firmgrid {

/// What one solve leaves to the next on the same days, day program and scale.
struct Carryover {
  std::vector<DayCuts> cuts;
  std::vector<DayMemory> memories;
};

struct Solved {
  Solution solution;
  Strategy strategy = Strategy::extensive;  ///< The one that gave the plan.
  std::vector<DayMemory> memories;          ///< A start for replaying each day, or empty.
};

/// Solves by the strategy asked for or, for `automatic`, by the one that should be faster.
Solved solve(const Problem& problem, Strategy strategy, Workers& workers,
             const SolveOptions& options);

}  // namespace firmgrid
