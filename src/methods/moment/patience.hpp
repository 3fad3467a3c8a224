#pragma once

#include <algorithm>
#include <cmath>

#include "base/basics.hpp"

namespace firmgrid {

/// Ends a search whose bounds no longer move. Work is in multiplications for a day, as in `Work`.
class Patience {
 public:
  /// `effort` scales the work that may pass without progress.
  explicit Patience(double effort) : effort_(effort) {}

  void spend(double work) { spent_ += work; }
  /// What was left has not been enough for a solve.
  void run_out() { ended_ = true; }

  /// Takes the gap of the best rules so far. Until there are some, the work has no limit.
  void note(double gap) {
    if (std::isinf(span_)) span_ = std::max(least_span, first_rules_in_a_span * spent_);
    if (std::isfinite(deadline_) && !(gap < to_beat_)) return;
    to_beat_ = (1 - least_progress) * gap;
    deadline_ = spent_ + effort_ * span_;
  }

  /// Once true it stays true.
  [[nodiscard]] bool has_ended() const { return ended_; }
  [[nodiscard]] double left() const { return deadline_ - spent_; }

 private:
  /// Of the gap, within a span.
  static constexpr double least_progress = 0.1;
  /// Some seconds of one core.
  static constexpr double least_span = 8e9;
  /// Where the first rules alone take long, a span has room for several such passes.
  static constexpr double first_rules_in_a_span = 8;

  double effort_;
  double spent_ = 0;
  double span_ = infinity;
  double deadline_ = infinity;
  double to_beat_ = infinity;
  bool ended_ = false;
};

}  // namespace firmgrid
