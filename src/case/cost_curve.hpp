#pragma once

#include <vector>

#include "case/assets.hpp"

namespace firmgrid {

/// Refuses points that do not rise in power, or whose slope ever falls.
void check_convex(const std::vector<CurvePoint>& curve, const Origin& origin);

}  // namespace firmgrid
