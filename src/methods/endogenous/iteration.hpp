#pragma once

#include "methods/endogenous/margin.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

/// Solves a problem, with any margin held fixed.
using ProblemSolver = std::function<Planned(const Problem&, const SolveOptions&)>;

/// The paper's Algorithm 2: plan, take that plan's slopes into the margin, and plan again. Every
/// plan is evaluated with its own slopes, and the best is returned, after a try at moving it off
/// its price spikes. It is a heuristic: the lower bound is that of the first round, whose training
/// days have no margin.
Planned plan_with_margin(const Problem& problem, const Study& study, const MarginSettings& settings,
                         Workers& workers, const SolveOptions& options,
                         const ProblemSolver& solver);

}  // namespace firmgrid
