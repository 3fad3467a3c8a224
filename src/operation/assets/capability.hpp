// The limit that a machine or an inverter sets on active and reactive power together.
#pragma once

#include "case/keys.hpp"
#include "operation/day_writer.hpp"

namespace firmgrid {

/// Of apparent over active power. Below 1, an asset's own bounds could not be reached.
inline constexpr Range ratio_of_ratings{1, infinity, false, false, "at least 1"};

/// Keeps (output - intake, reactive) within the regular octagon that has its corners on the circle
/// of the rating, and four of them on the axes. `intake` may be absent. Without reactive power or a
/// finite ratio it writes nothing.
void write_capability(DayWriter& day, QuantityId output, QuantityId intake, QuantityId reactive,
                      const Affine& capacity, double apparent_ratio);

}  // namespace firmgrid
