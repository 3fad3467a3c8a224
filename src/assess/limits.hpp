#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

/// What a plan does against the case's limits. A plan that was solved for can break only those on
/// days that a reduction left out, or by a worst case that is only bounded.
std::vector<std::string> broken_limits(const Outcome& outcome, const DayProgram& program);

}  // namespace firmgrid
