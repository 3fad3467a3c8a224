#pragma once

#include "assess/sweep_table.hpp"
#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

/// The least operating cost at evenly spaced budgets, from the least that is feasible. Every point
/// keeps the cuts of those before it.
SweepTable run_frontier(const std::shared_ptr<const Study>& study, const FrontierOptions& frontier,
                        const RunOptions& options);

}  // namespace firmgrid
