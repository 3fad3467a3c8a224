#pragma once

#include "assess/outcome.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// Replays `sizes` on the problem's days and the study's test days, and adds up what they cost.
/// `memories` holds a start for each of the problem's days, or is empty.
Outcome assess(const std::shared_ptr<const Study>& study, const Problem& problem, Workers& workers,
               const Sizes& sizes, std::vector<DayMemory> memories);

/// What a plan that was given, not solved for, does against the case's limits.
std::vector<std::string> broken_limits(const Outcome& outcome, const std::vector<SizeTie>& ties);

}  // namespace firmgrid
