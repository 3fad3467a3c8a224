#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

/// A store over the training days, in the case's units.
struct StoreUse {
  std::string name;
  bool carries_over = false;
  int column = 0;  ///< Of its level, in the dispatch.
  double least_level = 0;
  double most_level = 0;
  double given = 0;  ///< What it gives out in a year.
};

/// The real days that the plan was made on, or else those that the method made of them.
const std::vector<DayRun>& trained_runs(const Outcome& outcome);

/// Of those that ever hold anything.
std::vector<StoreUse> store_uses(const Outcome& outcome);

/// Warns if a store outlasts the gaps at which the training days are joined.
void warn_of_joined_gaps(Outcome& outcome);

/// Names the limits that the plan keeps day by day, but not in time order.
void check_limits_in_time_order(Outcome& outcome);

}  // namespace firmgrid
