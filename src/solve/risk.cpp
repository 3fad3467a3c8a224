#include "solve/risk.hpp"

#include <algorithm>
#include <numeric>

namespace firmgrid {

double Risk::of(const std::vector<double>& costs, const std::vector<double>& probabilities) const {
  const double mean = std::inner_product(costs.begin(), costs.end(), probabilities.begin(), 0.0);
  if (!has_tail()) return mean;
  std::vector<int> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](int a, int b) { return costs[a] > costs[b]; });
  double tail = 0;
  double left = tail_share;
  for (auto day = order.begin(); day != order.end() && left > 0; ++day) {
    tail += std::min(left, probabilities[*day]) * costs[*day] / tail_share;
    left -= probabilities[*day];
  }
  return tail_weight * tail + (tail_weight < 1 ? (1 - tail_weight) * mean : 0);
}

}  // namespace firmgrid
