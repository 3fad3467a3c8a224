#pragma once

#include "planning/planning_model.hpp"

namespace firmgrid {

/// For a study without a feasible plan: which of its limits cannot be met, and the nearest values
/// that can, as lines of text. Empty if the days cannot be served whatever the limits.
std::string nearest_limits(const Study& study, const SolveOptions& options);

}  // namespace firmgrid
