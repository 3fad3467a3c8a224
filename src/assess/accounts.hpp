#pragma once

#include "assess/outcome.hpp"
#include "methods/methods.hpp"

namespace firmgrid {

/// Replays a plan on the planner's days, the training days and the test days, and adds up what it
/// costs. The plan's `memories` hold a start for each of the planner's days, or are empty.
Outcome assess(const std::shared_ptr<const Study>& study, const Planner& planner, Workers& workers,
               const Planned& planned);

}  // namespace firmgrid
