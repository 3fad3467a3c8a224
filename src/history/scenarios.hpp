#pragma once

#include <vector>

#include "case/history.hpp"

namespace firmgrid {

/// A day to plan or test on.
struct Scenario {
  int day = none;              ///< In the history; `none` for one that was made, such as the mean.
  double weight = 1;           ///< Its probability.
  std::vector<double> inputs;  ///< Every series, at index series * steps + step.
};

using Scenarios = std::vector<Scenario>;

/// Those days, equally likely.
Scenarios scenarios_of(const History& history, const DaySet& days);
Scenario mean_of(const Scenarios& scenarios);

/// Squared distances between days, with each series measured against its own range.
class DayDistance {
 public:
  DayDistance(const Scenarios& scenarios, int steps);
  double operator()(const std::vector<double>& a, const std::vector<double>& b) const;

 private:
  std::vector<double> weights_;
};

}  // namespace firmgrid
