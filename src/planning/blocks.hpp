// Joined days, solved about a week at a time. The master then decides a level for each block rather
// than for each day, which makes it far smaller and takes far fewer passes. Only the mean can be
// planned so: any other measure needs the cost of each day.
#pragma once

#include "operation/joined_days.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {

/// Whether the problem's days are consecutive, equally likely, and enough for blocks to pay.
bool suits_blocks(const Problem& problem);

/// The solution has the links of every day, as `problem` counts them.
Solved solve_in_blocks(const Problem& problem, const Study& study, Joining joining,
                       Workers& workers, const SolveOptions& options);

}  // namespace firmgrid
