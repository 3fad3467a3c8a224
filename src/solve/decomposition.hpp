#pragma once

#include "solve/benders/subproblems.hpp"

namespace firmgrid {

/// Benders' decomposition over the days of `subproblems`, stabilised by a trust region and started
/// from the optima of samples. If no plan is feasible, the lower bound is infinite.
Solution solve_decomposed(const Problem& problem, Subproblems& subproblems,
                          const SolveOptions& options);

/// The same from a known start, such as the optimum before the days' prices rose.
Solution resume_decomposed(const Problem& problem, Subproblems& subproblems, const Decisions& start,
                           const SolveOptions& options);

}  // namespace firmgrid
