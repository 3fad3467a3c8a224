#pragma once

#include <vector>

#include "case/wake.hpp"

namespace firmgrid {

/// The facets on top of the convex hull of points (capacity, resource, output) in the unit cube,
/// given one after another. By Qhull.
std::vector<Facet> upper_facets(std::vector<double> points);

}  // namespace firmgrid
