// Finds the hard days, by their positions in `days`. Ties go to the earlier.
#pragma once

#include "case/study.hpp"
#include "history/scenarios.hpp"

namespace firmgrid {

int day_of_peak_demand(const Study& study, const Scenarios& days);

/// From the day on which renewables leave most energy uncovered, downward.
std::vector<int> by_net_load(const Study& study, const Scenarios& days);

}  // namespace firmgrid
