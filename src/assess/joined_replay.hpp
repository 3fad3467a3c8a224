// Runs days that links join, so that each starts where the one before it really ended.
#pragma once

#include "assess/replay.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

struct JoinedRuns {
  std::vector<DayRun> runs;
  Decisions decisions;  ///< With the levels that the runs keep.
  bool keeps_links = true;
  double mending_cost = 0;  ///< Beyond the penalties for what was missed, by the problem's risk.
};

/// Of the runs' costs, in the program's units.
double risk_of(const Problem& problem, const std::vector<DayRun>& runs);

/// With the links that a search chose. Where a day misses its level, the next starts from the level
/// that it did reach.
JoinedRuns replay_as_planned(const Study& study, Workers& workers, const Problem& problem,
                             const Solved& solved);

/// With the links of least mean cost at these sizes. If some day breaks its physics whatever is
/// shed, each ends as it began, and `keeps_links` is false.
JoinedRuns replay_with_best_links(const std::shared_ptr<const Study>& study, Scale scale,
                                  const Sizes& sizes, const Scenarios& days, Joining joining);

}  // namespace firmgrid
