#pragma once

#include "assess/outcome.hpp"
#include "methods/posed.hpp"

namespace firmgrid {

/// Replays a plan on the planner's days and the training days, and adds up what it costs. The
/// plan's `memories` hold a start for each of the planner's days, or are empty.
///
/// With `tested`, the plan is also run on the test and stress days.
Outcome assess(Posed& posed, const Planned& planned, bool tested = true);

DayTotals totals_of(const std::vector<DayRun>& runs, const History& history);

}  // namespace firmgrid
