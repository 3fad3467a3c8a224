// Runs days so that they meet the yearly quotas.
#pragma once

#include "assess/replay.hpp"
#include "planning/planning_model.hpp"

namespace firmgrid {

/// A way to run any day: a mixture of its least-cost dispatches at a few duals of the quotas.
/// Without quotas, that is just its least-cost dispatch.
struct QuotaPolicy {
  struct Part {
    double share = 1;
    std::vector<double> duals;
  };
  std::vector<Part> parts{Part()};
};

/// Finds the cheapest policy that meets the quotas on the planner's days, or else comes closest.
/// `runs` are those days under it.
QuotaPolicy settle_policy(PlanningModel& planning, const Solved& solved, std::vector<DayRun>& runs);
/// The same on any days.
QuotaPolicy settle_policy(Dispatcher& planning, const Solved& solved, const Scenarios& days,
                          std::vector<DayRun>& runs);

std::vector<DayRun> replay(Dispatcher& dispatcher, const Sizes& sizes, const Scenarios& days,
                           const QuotaPolicy& policy);

}  // namespace firmgrid
