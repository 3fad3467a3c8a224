// Wind output from the wind's speed.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace firmgrid {

struct PowerPoint {
  double speed = 0;
  double output = 0;  ///< Per unit of the rating.
};

/// Straight between the points, whose speeds rise, and nothing beyond either end.
inline double turbine_output(const std::vector<PowerPoint>& curve, double speed) {
  if (std::isnan(speed)) return speed;
  if (speed < curve.front().speed || speed > curve.back().speed) return 0;
  const auto above =
      std::ranges::lower_bound(curve.begin() + 1, curve.end(), speed, {}, &PowerPoint::speed);
  const PowerPoint& below = *(above - 1);
  return std::lerp(below.output, above->output,
                   (speed - below.speed) / (above->speed - below.speed));
}

/// Output grows as the cube of the speed, from nothing at cut-in to the rating.
inline double cubic_turbine_output(double cut_in, double rated, double cut_out, double speed) {
  if (speed <= cut_in || speed > cut_out) return 0;
  const auto cube = [](double v) { return v * v * v; };
  return speed >= rated ? 1 : (cube(speed) - cube(cut_in)) / (cube(rated) - cube(cut_in));
}

}  // namespace firmgrid
