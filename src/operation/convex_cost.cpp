#include "operation/convex_cost.hpp"

#include <algorithm>

namespace firmgrid {

ConvexCost::ConvexCost(double quadratic, const std::vector<CurvePoint>& points)
    : quadratic_(quadratic) {
  for (int i = 1; i < count(points); ++i) {
    const CurvePoint& left = points[i - 1];
    const double slope =
        (points[i].cost_per_hour - left.cost_per_hour) / (points[i].power - left.power);
    if (!slopes_.empty() && slope <= slopes_.back()) continue;  // The same straight line.
    if (slopes_.empty()) {
      intercepts_.push_back(left.cost_per_hour - slope * left.power);
    } else {
      intercepts_.push_back(intercepts_.back() + (slopes_.back() - slope) * left.power);
      kinks_.push_back(left.power);
    }
    slopes_.push_back(slope);
  }
  if (slopes_.empty()) slopes_ = intercepts_ = {0};
}

int ConvexCost::piece(double p) const {
  return static_cast<int>(std::ranges::upper_bound(kinks_, p) - kinks_.begin());
}

double ConvexCost::value(double p) const {
  const int i = piece(p);
  return intercepts_[i] + (slopes_[i] + quadratic_ * p) * p;
}

double ConvexCost::slope(double p) const { return slopes_[piece(p)] + 2 * quadratic_ * p; }

double ConvexCost::best_output(double price, double lower, double upper) const {
  double p = lower;
  for (int i = piece(lower); p < upper && price + slope(p) < 0; ++i) {
    const double end = i < count(kinks_) ? std::min(kinks_[i], upper) : upper;
    const double level = quadratic_ > 0 ? -(price + slopes_[i]) / (2 * quadratic_) : infinity;
    if (level < end) return std::max(level, p);
    p = end;
  }
  return p;
}

}  // namespace firmgrid
