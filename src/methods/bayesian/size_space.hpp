#pragma once

#include "bayes/search.hpp"
#include "solve/first_stage.hpp"

namespace firmgrid {

/// The sizes that are free to choose, as a unit cube. A tied size follows its partner.
class SizeSpace {
 public:
  /// Keeps a reference to `stage`. Refuses a size that neither its max nor the budget bounds.
  SizeSpace(const FirstStage& stage, const DayProgram& program);

  /// In whole units, and within the budget.
  [[nodiscard]] Sizes sizes_at(const bayes::Point& point) const;
  [[nodiscard]] bayes::Point point_of(const Sizes& sizes) const;
  /// It keeps a reference to this.
  [[nodiscard]] bayes::Space space() const;

 private:
  struct Axis {
    int size = 0;
    double width = 0;
    double unit = 0;
    double capex = 0;  ///< With that of any partner.
  };

  const FirstStage& stage_;
  std::vector<Axis> axes_;
  double spare_ = infinity;  ///< Of the budget, at the least sizes.
};

}  // namespace firmgrid
