// Which links a plan's days are run with.
#pragma once

#include "assess/joined_replay.hpp"
#include "assess/outcome.hpp"
#include "assess/quota_policy.hpp"

namespace firmgrid {

/// Sets the runs of the planner's days. Returns those that the method's measure is to be taken of.
///
/// Links that were chosen for a worst case, or for no cost at all, are poor on ordinary days. So
/// the tables then show the days with the links of least mean cost.
JoinedRuns run_joined_days(Outcome& outcome, PlanningModel& planning, const Planned& planned);

/// Runs other days than the planner's: by the policy or, if the days are joined, with their links
/// chosen anew.
std::vector<DayRun> run_days(Dispatcher& dispatcher, const Sizes& sizes, const DaySet& days,
                             const QuotaPolicy& policy, Joining joining, Warnings& warnings);

}  // namespace firmgrid
