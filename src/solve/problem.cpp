#include "solve/problem.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// A day costs about as many units as it has hours. Against less than this, a gap is absolute.
constexpr double least_objective = 1e-3;

}  // namespace

double Bounds::gap() const {
  if (std::isinf(lower) || std::isinf(upper)) return infinity;
  return std::max(0.0, upper - lower) / std::max(std::abs(upper), least_objective);
}

double allowance(double objective, double gap) {
  return gap * std::max(std::abs(objective), least_objective);
}

}  // namespace firmgrid
