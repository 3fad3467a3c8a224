#pragma once

#include <cmath>

namespace firmgrid {

/// The share of a capital cost that repays it, with interest, in equal yearly sums.
inline double annuity(double rate, double years) {
  return rate == 0 ? 1 / years : rate / -std::expm1(-years * std::log1p(rate));
}

}  // namespace firmgrid
