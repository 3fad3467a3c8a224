#pragma once

#include <numeric>
#include <span>
#include <vector>

namespace firmgrid {

/// An affine function of the first-stage decisions that never exceeds the function it stands for.
struct Cut {
  double constant = 0;
  std::vector<double> slopes;

  [[nodiscard]] double at(std::span<const double> point) const {
    return std::inner_product(slopes.begin(), slopes.end(), point.begin(), constant);
  }
};

}  // namespace firmgrid
