#pragma once

#include "cluster/workers.hpp"
#include "methods/ambiguity/ambiguity.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// What a day's cost gains from moving a demand series a distance of 1 at one step, once that
/// series is past anything that could be built. Without a support, the adversary sends a sliver of
/// probability that far, so this is the radius's dual.
double steepest_slope(const Study& study, const Ambiguity& ambiguity, const Problem& problem,
                      Workers& workers);

}  // namespace firmgrid
