#pragma once

#include "solve/benders/day_bank.hpp"

namespace firmgrid {

/// A sample, and for each of the problem's days the sampled day that is most like it.
struct Stage {
  Sample sample;
  std::vector<int> nearest;
};

Sample whole_sample(const Scenarios& days);

/// Ever larger samples, each holding the one before. The optimum of one is a good start for the
/// next, and for all the days, at a small share of the cost.
std::vector<Stage> growing_samples(const Scenarios& days, int steps);

}  // namespace firmgrid
