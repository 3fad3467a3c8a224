#include "case/cost_curve.hpp"

#include <cmath>

namespace firmgrid {

void check_convex(const std::vector<CurvePoint>& curve, const Origin& origin) {
  if (curve.size() < 2) fail(origin, "a cost curve needs at least two points");
  double previous_slope = -infinity;
  for (int i = 1; i < count(curve); ++i) {
    const double width = curve[i].power - curve[i - 1].power;
    if (width <= 0) {
      fail(origin, "the powers of a cost curve must rise, but {:g} follows {:g}", curve[i].power,
           curve[i - 1].power);
    }
    const double slope = (curve[i].cost_per_hour - curve[i - 1].cost_per_hour) / width;
    // The allowance is for points on one straight line that were rounded when written.
    if (slope < previous_slope - 1e-6 * std::abs(slope)) {
      fail(origin,
           "the cost curve is concave: at power {:g} its slope falls from {:g} to {:g}; it must be "
           "convex",
           curve[i - 1].power, previous_slope, slope);
    }
    previous_slope = slope;
  }
}

}  // namespace firmgrid
