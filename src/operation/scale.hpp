#pragma once

#include "case/study.hpp"

namespace firmgrid {

/// What one unit of the program stands for in the case's units. Energy is power times hours.
struct Scale {
  double power = 1;
  double money = 1;

  /// Of energy.
  [[nodiscard]] double price() const { return money / power; }
  /// With about this price, kept to a power of two.
  [[nodiscard]] Scale at_price(double price) const;
};

/// A price this many times the scale's is there to forbid something.
inline constexpr double prohibitive_ratio = 1e6;

/// A scale that brings the study's powers and prices near 1. Powers of two, so nothing is rounded.
Scale choose_scale(const Study& study);

/// The least price of energy above 0, with building spread over a year; infinite if there is none.
double least_price(const Study& study, double power);

}  // namespace firmgrid
