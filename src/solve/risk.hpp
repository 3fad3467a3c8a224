#pragma once

#include <vector>

namespace firmgrid {

/// (1 - tail_weight) * mean + tail_weight * (mean of the costliest `tail_share` of the days).
///
/// In a program the second mean, CVaR, is the least over a threshold t of
/// t + mean[ (cost - t)+ ] / tail_share  (Rockafellar and Uryasev, 2000).
struct Risk {
  double tail_weight = 0;
  double tail_share = 1;

  [[nodiscard]] bool has_tail() const { return tail_weight > 0 && tail_share < 1; }
  [[nodiscard]] double of(const std::vector<double>& costs,
                          const std::vector<double>& probabilities) const;
};

}  // namespace firmgrid
