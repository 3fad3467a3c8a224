#pragma once

#include "solve/problem.hpp"

namespace firmgrid {

/// Some of a problem's days, weighted to stand for all of them.
struct Sample {
  std::vector<int> days;
  std::vector<double> weights;
  std::vector<Sample> side_constraints;  ///< Likewise, of each side's days.
};

/// A sample, and for each of the problem's days the sampled day that is most like it.
struct Stage {
  Sample sample;
  std::vector<int> nearest;
  std::vector<Stage> side_constraints;
};

Sample whole_sample(const Problem& problem);

/// Ever larger samples, each holding the one before. The optimum of one is a good start for the
/// next, and for all the days, at a small share of the cost.
std::vector<Stage> growing_samples(const Problem& problem);

}  // namespace firmgrid
