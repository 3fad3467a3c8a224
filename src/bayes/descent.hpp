#pragma once

#include <functional>

#include "bayes/process.hpp"

namespace firmgrid::bayes {

/// Returns its value at the point, and sets its gradient there.
using Smooth = std::function<double(const Vector& point, Vector& gradient)>;

/// lower <= x <= upper, and weights . x <= capacity if there are weights.
struct Region {
  Vector lower;
  Vector upper;
  Vector weights;
  double capacity = 0;
};

/// Moves `point` toward a local minimum, by NLopt, and returns the least value met.
double descend(const Smooth& function, const Region& region, Vector& point, int most_evaluations,
               double tolerance);

}  // namespace firmgrid::bayes
