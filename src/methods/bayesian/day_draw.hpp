#pragma once

#include "case/study.hpp"
#include "history/scenarios.hpp"
#include "methods/bayesian/settings.hpp"

namespace firmgrid {

/// Which of some days each evaluation simulates, and with what weights.
class DayDraw {
 public:
  /// Keeps a reference to `days`.
  DayDraw(const Study& study, const BayesianSettings& settings, const Scenarios& days);

  /// The same for the same seed and number.
  [[nodiscard]] Scenarios days_of(int evaluation) const;
  /// Whether every evaluation has the same days.
  [[nodiscard]] bool is_fixed() const { return !fixed_.empty(); }

 private:
  const Scenarios& days_;
  int seed_;
  Scenarios fixed_;
  std::vector<std::vector<int>> strata_;  ///< One day is drawn from each.
};

}  // namespace firmgrid
