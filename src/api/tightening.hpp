#pragma once

#include "api/watch.hpp"
#include "assess/assessment.hpp"

namespace firmgrid {

/// Checks the plan's training days by the AC power flow, and adds that to the `rounds`. Returns the
/// tighter study to plan next, or null if this plan is the last.
std::shared_ptr<const Study> tighten(Assessment& assessment, std::vector<TighteningRound>& rounds,
                                     Watch& watch);

}  // namespace firmgrid
