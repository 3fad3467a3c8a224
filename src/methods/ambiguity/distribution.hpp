#pragma once

#include "planning/worst_case.hpp"

namespace firmgrid {

struct CostedDay {
  Scenario day;
  double cost = 0;
};

/// The costliest way to share each day's probability among its `options`, within a mean distance of
/// `radius`. Each day's options must include one at distance 0, unless the radius is infinite.
///
/// This is a knapsack in fractions: take the steps along each day's upper hull of cost against
/// distance, steepest first.
WorstCase worst_distribution(const std::vector<std::vector<CostedDay>>& options, double radius);

}  // namespace firmgrid
