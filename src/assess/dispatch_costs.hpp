#pragma once

#include <span>
#include <vector>

#include "operation/day_program.hpp"

namespace firmgrid {

/// What each variable of a dispatch costs, an output's curtailment included. At a prohibitive price
/// the solver's rounding would swamp all other costs, so it counts as nothing there.
std::vector<double> dispatch_costs(const DayProgram& program, std::span<const double> sizes,
                                   std::span<const double> inputs, std::span<const double> values);

}  // namespace firmgrid
