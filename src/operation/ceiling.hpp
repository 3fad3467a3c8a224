#pragma once

#include <optional>

#include "operation/scale.hpp"

namespace firmgrid {

/// A relaxation of the study, in which no price and no unit is more than `ceiling` times the
/// scale's. A size's price is its cost for each hour of the year. Every plan is allowed there and
/// costs no more, so its lower bounds hold here. Empty if nothing is that large.
std::optional<Study> under_ceiling(const Study& study, const Scale& scale, double ceiling);

}  // namespace firmgrid
