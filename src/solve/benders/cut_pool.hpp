#pragma once

#include <vector>

#include "base/basics.hpp"
#include "day/cut.hpp"

namespace firmgrid {

/// The cuts on one convex function, whose maximum is a model of it from below.
class CutPool {
 public:
  struct Highest {
    const Cut* cut = nullptr;
    double value = -infinity;
  };

  CutPool() = default;
  explicit CutPool(std::vector<Cut> cuts) : cuts_(std::move(cuts)) {}

  [[nodiscard]] const std::vector<Cut>& cuts() const { return cuts_; }

  [[nodiscard]] Highest highest(std::span<const double> point) const {
    Highest best;
    for (const Cut& cut : cuts_) {
      if (const double value = cut.at(point); value > best.value) best = {&cut, value};
    }
    return best;
  }

  /// Keeps the cut only if it raises the model at the point where it was made.
  void add(Cut cut, std::span<const double> point) {
    if (cut.at(point) > highest(point).value + 1e-10) cuts_.push_back(std::move(cut));
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(cuts_);
  }

 private:
  std::vector<Cut> cuts_;
};

struct DayCuts {
  std::vector<CutPool> parts;  ///< Whose costs add up to the day's.
  CutPool shortfall;
};

}  // namespace firmgrid
