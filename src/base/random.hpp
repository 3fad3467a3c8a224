#pragma once

#include <cmath>
#include <numbers>
#include <random>

namespace firmgrid {

/// In [0, 1). Not a standard distribution, as those differ between libraries.
inline double uniform(std::mt19937_64& random) {
  return std::ldexp(static_cast<double>(random() >> 11U), -53);
}

/// Standard normal, by Box and Muller.
inline double normal(std::mt19937_64& random) {
  const double radius = std::sqrt(-2 * std::log1p(-uniform(random)));
  return radius * std::cos(2 * std::numbers::pi * uniform(random));
}

}  // namespace firmgrid
