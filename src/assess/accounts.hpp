#pragma once

#include "assess/outcome.hpp"
#include "assess/quota_policy.hpp"

namespace firmgrid {

/// Replays a plan on the planner's days and the training days, and adds up what it costs. The
/// plan's `memories` hold a start for each of the planner's days, or are empty. `policy` becomes
/// the way in which they were run.
Outcome account_for_plan(PlanningModel& planning, const Planned& planned, QuotaPolicy& policy);

DayTotals totals_of(const std::vector<DayRun>& runs, const History& history);

/// Of storage that wastes energy, and of limits that could not be kept, on the days of a `set`.
void warn_of_dispatch(Outcome& outcome, const std::vector<DayRun>& runs, const DayTotals& totals,
                      std::string_view set);

}  // namespace firmgrid
