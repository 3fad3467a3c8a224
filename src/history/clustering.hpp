#pragma once

#include "case/settings.hpp"
#include "history/scenarios.hpp"

namespace firmgrid {

/// Groups `days` into `clusters`, and returns a day for each with the weight of its
/// members: their weighted mean or, for k-medoids, one of them.
Scenarios cluster_days(const Scenarios& days, const DayDistance& distance, int clusters,
                       Clustering clustering, int seed);

}  // namespace firmgrid
