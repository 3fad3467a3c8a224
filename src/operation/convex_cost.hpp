#pragma once

#include <vector>

#include "case/assets.hpp"

namespace firmgrid {

/// f(p) = quadratic * p^2 + a convex line through points, which runs on straight beyond its ends.
class ConvexCost {
 public:
  ConvexCost() = default;
  ConvexCost(double quadratic, const std::vector<CurvePoint>& points);

  [[nodiscard]] double quadratic() const { return quadratic_; }
  /// Where the slope jumps, ascending.
  [[nodiscard]] const std::vector<double>& kinks() const { return kinks_; }

  [[nodiscard]] double value(double p) const;
  /// The slope just to the right of p.
  [[nodiscard]] double slope(double p) const;
  /// The slope of the chord from `a` to `b`, between which there is no kink.
  [[nodiscard]] double chord(double a, double b) const { return slope((a + b) / 2); }
  /// The p in [lower, upper] with the least price * p + f(p).
  [[nodiscard]] double best_output(double price, double lower, double upper) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(quadratic_, kinks_, slopes_, intercepts_);
  }

 private:
  [[nodiscard]] int piece(double p) const;

  double quadratic_ = 0;
  std::vector<double> kinks_;
  std::vector<double> slopes_;  ///< Of each piece: one more than the kinks.
  std::vector<double> intercepts_;
};

}  // namespace firmgrid
