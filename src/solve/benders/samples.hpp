#pragma once

#include "solve/benders/day_bank.hpp"

namespace firmgrid {

/// A sample, and for each of the problem's days the sampled day that is most like it.
struct Stage {
  Sample sample;
  std::vector<int> nearest;
};

/// Ever larger samples, each holding the one before, that end with all the days. The optimum of
/// one is a good start for the next, at a small share of its cost.
std::vector<Stage> growing_samples(const Scenarios& days, int steps);

}  // namespace firmgrid
