#pragma once

#include <vector>

namespace firmgrid {

/// Moves the days drawn, by the least linear map, most of the way to the real days' correlations.
/// Each input comes out standardised. Days of over 1,000 inputs are left alone, as the work is
/// cubic.
void match_correlations(std::vector<std::vector<double>>& drawn,
                        const std::vector<std::vector<double>>& real);

}  // namespace firmgrid
