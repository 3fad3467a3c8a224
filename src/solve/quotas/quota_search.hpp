#pragma once

#include "solve/strategy.hpp"

namespace firmgrid {

/// Decomposes a problem whose quotas bind its days together, and whose risk is the mean.
///
/// It is first solved without them, which often meets them anyway. Otherwise the year becomes one
/// term of the decomposition: any duals of the quotas give a cut on it, and `find_mixture` finds
/// the best.
Solved solve_with_quotas(const Problem& problem, Workers& workers, const SolveOptions& options);

/// The least mean cost of the days at a plan's sizes; infinite if they cannot meet the quotas.
double cost_within_quotas(const Problem& problem, Workers& workers, const Solved& solved);

}  // namespace firmgrid
