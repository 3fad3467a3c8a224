#pragma once

#include "methods/ambiguity/ambiguity.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

/// Column-and-constraint generation (Zeng and Zhao, 2013): plan against the deviations found so
/// far, which gives a lower bound; examine that plan, which gives an upper bound and more
/// deviations. The extensive form takes each deviation as a whole day. The decomposition takes its
/// cuts, and looks for more in every pass.
Planned plan_against(const Ambiguity& ambiguity, double proof_effort, const Problem& problem,
                     const Study& study, Workers& workers, const SolveOptions& options);

}  // namespace firmgrid
