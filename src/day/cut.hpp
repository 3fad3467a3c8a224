#pragma once

#include <numeric>
#include <span>
#include <vector>

namespace firmgrid {

/// An affine function of a day's parameters, or of the first-stage decisions, that never exceeds
/// the function it stands for.
struct Cut {
  double constant = 0;
  std::vector<double> slopes;  ///< Those of later arguments, which are left out, are 0.

  [[nodiscard]] double at(std::span<const double> point) const {
    return std::inner_product(slopes.begin(), slopes.end(), point.begin(), constant);
  }

  void add(double weight, const Cut& other) {
    constant += weight * other.constant;
    if (slopes.size() < other.slopes.size()) slopes.resize(other.slopes.size());
    for (std::size_t i = 0; i < other.slopes.size(); ++i) slopes[i] += weight * other.slopes[i];
  }
};

inline Cut sum_of(const std::vector<Cut>& cuts) {
  Cut sum;
  for (const Cut& cut : cuts) sum.add(1, cut);
  return sum;
}

}  // namespace firmgrid
