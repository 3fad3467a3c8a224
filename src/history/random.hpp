#pragma once

#include <cmath>
#include <random>

namespace firmgrid {

/// In [0, 1). Not a standard distribution, as those differ between libraries.
inline double uniform(std::mt19937_64& random) {
  return std::ldexp(static_cast<double>(random() >> 11U), -53);
}

}  // namespace firmgrid
