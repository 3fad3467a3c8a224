#pragma once

#include <optional>
#include <set>

#include "operation/scale.hpp"

namespace firmgrid {

/// Lowers the figures of a study that are extreme.
class Ceiling {
 public:
  Ceiling(Study& study, const Scale& study_scale, double ceiling);

  /// `times` the ceiling is the most that the figure may be. If negative, it is the least.
  void lower(double& figure, double times = 1);
  void lower(Price& price, double times = 1);
  void lower(std::optional<Build>& build);
  void lower(std::vector<CurvePoint>& curve);

  const Scale scale;
  bool lowered = false;

 private:
  Study& study_;
  double ceiling_;
  double most_unit_;
  std::set<int> profiles_;
};

/// A relaxation of the study, in which no price and no unit is more than `ceiling` times the
/// scale's. A size's price is its cost for each hour of the year. Every plan is allowed there and
/// costs no more, so its lower bounds hold here. Empty if nothing is that large.
std::optional<Study> under_ceiling(const Study& study, const Scale& scale, double ceiling);

}  // namespace firmgrid
