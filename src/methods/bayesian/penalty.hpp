#pragma once

#include <span>

#include "methods/bayesian/journal.hpp"

namespace firmgrid {

/// The price that the search adds for a plan's excess over the limits. Too low, and it settles
/// beyond them; too high, and it sees only a cliff. So it is learnt from the evaluations.
class Penalty {
 public:
  explicit Penalty(int dimensions) : next_review_(2 * dimensions + 2) {}

  [[nodiscard]] double merit_of(const Journal::Entry& entry) const {
    return entry.cost + price_ * entry.excess;
  }
  /// Given all evaluations so far, before each new one. Returns whether the price has changed.
  bool review(std::span<const Journal::Entry> entries);

 private:
  int next_review_;
  double price_ = 0;
};

/// The cheapest that keeps the limits, or else the one that comes nearest.
const Journal::Entry& best_within_limits(std::span<const Journal::Entry> entries);

}  // namespace firmgrid
