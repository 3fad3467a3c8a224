#pragma once

namespace firmgrid {

enum class Status {
  optimal,           ///< Proved to be within the case's gap of the best plan.
  evaluated,         ///< A given plan was priced; nothing is claimed about other plans.
  time_limit,        ///< The best plan so far, short of the gap.
  interrupted,       ///< Likewise.
  stalled,           ///< Likewise: the bounds stopped moving.
  unproved,          ///< Likewise: the plan's worst case could only be bounded, not worked out.
  heuristic,         ///< The best plan of a method that cannot prove it best, run to its end.
  simulator_failed,  ///< The best plan from the evaluations before that.
};

}  // namespace firmgrid
