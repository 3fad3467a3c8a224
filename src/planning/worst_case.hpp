#pragma once

#include "history/scenarios.hpp"

namespace firmgrid {

/// The worst distribution found for some sizes. Costs are for a day, in the program's units.
struct WorstCase {
  Scenarios days;            ///< With their probabilities.
  double found = 0;          ///< Their mean cost: the true worst case is at least this.
  double proved = infinity;  ///< The true worst case is at most this.
  bool served = true;        ///< If not, `days` holds those that fail, and the costs mean nothing.
  double radius_dual = 0;    ///< What one more unit of radius would add.
};

}  // namespace firmgrid
