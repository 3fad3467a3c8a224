#pragma once

#include <vector>

#include "case/history.hpp"

namespace firmgrid {

/// Where a day stands among those that are planned on together, each counted from 0.
struct Calendar {
  int year = 0;  ///< Of the plan, not of the history.
  int month = 0;
  int day = 0;
  int successor = 0;  ///< The last day's is the first.
};

/// A day to plan or test on.
struct Scenario {
  int day = none;              ///< In the history; `none` for one that was made, such as the mean.
  double weight = 1;           ///< Its probability.
  std::vector<double> inputs;  ///< Every series, at index series * steps + step.
  int cluster = none;          ///< For the mean of a cluster of days: which.
  double distance = 0;         ///< For a deviation from that day: the 1-norm of the change.
  Calendar calendar;
  /// For a representative: the positions, in the calendar, of the days that it stands for.
  std::vector<int> stands_for;
};

using Scenarios = std::vector<Scenario>;

/// For a sentence: "day 12 (2017-01-12)", "the mean day", "a deviation from cluster 3".
std::string label(const History& history, const Scenario& scenario);
/// For a table or a name: "12", "mean", "cluster3".
std::string key_of(const Scenario& scenario);

/// Those days, each followed by the next. They are as likely as the history's weights say, or
/// equally likely if one of them has none, as a stress day may.
Scenarios scenarios_of(const History& history, const DaySet& days);
Scenario mean_of(const Scenarios& scenarios);

/// Squared distances between days, with each series measured against its own range.
class DayDistance {
 public:
  DayDistance(const Scenarios& scenarios, int steps);
  /// Counts a series once, however many buses have a copy of it.
  DayDistance(const Scenarios& scenarios, const History& history);
  double operator()(const std::vector<double>& a, const std::vector<double>& b) const;

 private:
  std::vector<double> weights_;
};

}  // namespace firmgrid
