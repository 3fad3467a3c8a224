// What a run may claim of its plan.
#pragma once

#include "api/plan_search.hpp"

namespace firmgrid {

/// Those that the search has not kept by itself.
void list_broken_limits(Outcome& outcome, const FoundPlan& found, const DayProgram& program);

/// Sets the broken limits, the bound, the gap and the status of a plan that has been evaluated, and
/// takes the record of its search. `stopped` is the status of a search that ended short of its gap.
void judge(Outcome& outcome, FoundPlan& found, const PlanningModel& planning,
           const Conditioning& conditioning, Status stopped);

/// Whether another scale or ceiling could prove more.
bool may_prove_more(const Outcome& outcome, const FoundPlan& found);

}  // namespace firmgrid
