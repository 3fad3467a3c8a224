#include "solve/benders/trust_region.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// A size this many times the peak demand is taken as growing without end.
constexpr double widest_radius = 1e7;

}  // namespace

TrustRegion::TrustRegion(std::vector<double> widths, double radius)
    : widths_(std::move(widths)), radius_(radius) {}

void TrustRegion::reset(double radius) {
  radius_ = radius;
  value_ = infinity;
  feasible_ = false;
}

void TrustRegion::update(const Sizes& trial, double value, bool feasible, double predicted) {
  if (feasible_) {
    double step = 0;
    for (int i = 0; i < count(trial); ++i) {
      step = std::max(step, std::abs(trial[i] - centre_[i]) / widths_[i]);
    }
    // The share of the promised saving that came true.
    const double achieved = (value_ - value) / std::max(value_ - predicted, 1e-300);
    static const double up = getenv("UP") ? atof(getenv("UP")) : 0.6;
    static const double dn = getenv("DN") ? atof(getenv("DN")) : 0;
    static const double sh = getenv("SH") ? atof(getenv("SH")) : 0.5;
    if (achieved > up && step > 0.99 * radius_) widen();
    if (achieved < dn) radius_ = std::max(step * sh, 1e-7);
    if (!feasible || value >= value_) return;
  }
  centre_ = trial;
  value_ = value;
  feasible_ = feasible;
}

Box TrustRegion::box_within(const Box& domain) const {
  Box box = domain;
  for (int i = 0; i < count(centre_); ++i) {
    const double centre = std::clamp(centre_[i], domain.lower[i], domain.upper[i]);
    box.lower[i] = std::max(box.lower[i], centre - radius_ * widths_[i]);
    box.upper[i] = std::min(box.upper[i], centre + radius_ * widths_[i]);
  }
  return box;
}

bool TrustRegion::covers(const Box& domain) const {
  const Box box = box_within(domain);
  return radius_ > widest_radius || (box.lower == domain.lower && box.upper == domain.upper);
}

}  // namespace firmgrid
