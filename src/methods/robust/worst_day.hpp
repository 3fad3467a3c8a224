#pragma once

#include "solve/strategy.hpp"

namespace firmgrid {

/// Minimises the cost of the worst day by column-and-constraint generation: plan on a few days, run
/// that plan on all of them, add the worst, and repeat.
Solved plan_for_worst_day(const Problem& problem, Strategy strategy, Workers& workers,
                          const SolveOptions& options);

}  // namespace firmgrid
