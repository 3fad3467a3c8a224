#pragma once

#include "solve/day/working_day.hpp"

namespace firmgrid {

/// Finds the rows and columns that a working day's solution shows to be missing.
class Generation {
 public:
  explicit Generation(const LinearNetwork& network) : flow_(network) {}

  /// Adds violated constraints and, for each step, the worst violated network limits that differ
  /// from one another. Later rounds take more of them. False if nothing is violated.
  bool add_violated_rows(WorkingDay& day, int round);
  /// Adds the variables whose reduced cost is negative.
  static bool add_paying_columns(WorkingDay& day, const Goal& goal);

  // For a restricted program that is infeasible or unbounded. False if nothing was left out.
  static bool add_all_columns(WorkingDay& day, const Goal& goal);
  static bool add_all_rows(WorkingDay& day);

 private:
  void solve_network(const WorkingDay& day);
  void add_limits(WorkingDay& day, int step, int most);

  LinearFlow flow_;
  std::vector<double> injections_;
  std::vector<double> states_;
  std::vector<std::pair<double, int>> violated_;
  std::vector<const Gradient*> chosen_;
};

}  // namespace firmgrid
