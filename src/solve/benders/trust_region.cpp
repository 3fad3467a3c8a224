#include "solve/benders/trust_region.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace firmgrid {
namespace {

/// Even where sizes have no limit, the box stops at this many times the peak demand.
constexpr double widest_radius = 1e7;

}  // namespace

TrustRegion::TrustRegion(std::vector<double> widths)
    : natural_(std::move(widths)), widths_(natural_), last_moves_(widths_.size()) {}

void TrustRegion::reset(const Decisions& centre, double radius) {
  middle_ = centre_ = centre;
  radius_ = radius;
  value_ = infinity;
  feasible_ = false;
}

void TrustRegion::update(const Decisions& trial, double value, bool feasible, double predicted) {
  if (feasible_) {
    const double step = reshape(trial);
    // The share of the promised saving that came true.
    const double achieved = (value_ - value) / std::max(value_ - predicted, 1e-300);
    if (achieved > 0.6 && step > 0.99 * radius_) widen();
    if (achieved < 0) radius_ = std::max(step / 2, 1e-7);
    if (!feasible || value >= value_) return;
  }
  middle_ = centre_ = trial;
  value_ = value;
  feasible_ = feasible;
}

void TrustRegion::follow(const Decisions& trial, double value, bool feasible, double saving,
                         double promised) {
  const double step = reshape(trial);
  const double achieved = saving / std::max(promised, 1e-300);
  if (achieved > 0.6 && step > 0.99 * radius_) widen();
  if (achieved < 0) radius_ = std::max(radius_ / 2, 1e-4);
  if (feasible && saving > 0) middle_ = trial;
  if (!feasible || value >= value_) return;
  centre_ = trial;
  value_ = value;
}

double TrustRegion::reshape(const Decisions& trial) {
  double step = 0;
  for (int i = 0; i < count(trial); ++i) {
    const double move = (trial[i] - middle_[i]) / widths_[i];
    step = std::max(step, std::abs(move));
    const double turn = move * std::exchange(last_moves_[i], move);
    if (turn > 0 && std::abs(move) > 0.99 * radius_)
      widths_[i] = std::min(1.5 * widths_[i], 100 * std::min(natural_[i], 1.0));
    if (turn < 0) widths_[i] = std::max(0.7 * widths_[i], 0.05 * std::min(natural_[i], 1.0));
  }
  return step;
}

Box TrustRegion::box_within(const Box& domain) const {
  Box box = domain;
  for (int i = 0; i < count(centre_); ++i) {
    const double centre = std::clamp(middle_[i], domain.lower[i], domain.upper[i]);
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
