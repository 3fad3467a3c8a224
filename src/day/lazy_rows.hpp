#pragma once

#include "day/working_day.hpp"

namespace firmgrid {

struct Breach {
  RowId limit;
  double excess = 0;
};

/// Finds the rows that a working day's solution shows to be missing.
class LazyRows {
 public:
  explicit LazyRows(const ReducedDay& reduced)
      : reduced_(reduced), likeness_(reduced.program.network.limits.size()) {}

  /// Adds violated constraints and, for each step, the worst violated network limits that differ
  /// from one another. Later rounds take more of them. False if nothing is violated.
  bool add_violated_rows(WorkingDay& day, int round);
  /// The limits that it last added.
  [[nodiscard]] const std::vector<Breach>& breaches() const { return breaches_; }
  /// For a restricted program that is unbounded. False if nothing was left out.
  static bool add_all_rows(WorkingDay& day);

 private:
  enum class Likeness : std::uint8_t { unknown, alike, unlike };

  void add_limits(WorkingDay& day, int step, int most);
  bool are_alike(int limit, int other);

  const ReducedDay& reduced_;
  std::vector<double> states_;
  std::vector<std::pair<double, int>> violated_;
  std::vector<int> chosen_;
  std::vector<Breach> breaches_;
  std::vector<std::vector<Likeness>> likeness_;  ///< By pair of limits; a row is empty until used.
};

}  // namespace firmgrid
