// The first step of a run: from a posed study to a plan.
#pragma once

#include "api/checkpointing.hpp"
#include "api/conditioning.hpp"
#include "api/warm_start.hpp"
#include "api/watch.hpp"
#include "planning/planning_model.hpp"

namespace firmgrid {

/// The solvers' own tolerances leave about this much.
inline constexpr double least_gap = 1e-7;

/// A plan, and how it was come by.
struct FoundPlan {
  Planned planned;
  bool given = false;    ///< Whether it was read from a file.
  bool capped = false;   ///< Whether the search saw lower prices than the case has.
  bool refuted = false;  ///< Whether it is a rival that beat the search's bound.
  std::vector<Progress> convergence;
  Warnings warnings;
};

/// What all the searches of one run share.
struct SearchTerms {
  const RunOptions& options;
  Watch& watch;
  WarmStart& warm_start;
  Checkpointing& checkpointing;
  bool explains_failure = true;
};

/// With prohibitive prices held to a ceiling, which the solvers can weigh against the others.
/// Throws `InfeasibleError` if there is no plan.
FoundPlan search_for_plan(PlanningModel& planning, const Conditioning& conditioning,
                          const SearchTerms& terms);

FoundPlan read_given_plan(PlanningModel& planning, const std::filesystem::path& file, Watch& watch);

}  // namespace firmgrid
