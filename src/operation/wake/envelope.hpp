#pragma once

#include <vector>

#include "case/wake.hpp"

namespace firmgrid {

/// Few facets that lie above the farm's simulated output at every capacity and resource up to
/// these: the convex hull, thinned until it is within `tolerance` times its top.
Wake wake_envelope(const Farm& farm, double most_capacity, double most_resource, double tolerance);

/// What a plan takes the farm to give: the least of its facets, and of capacity times profile.
double envelope_output(const std::vector<Facet>& facets, double capacity, double profile);

}  // namespace firmgrid
