#pragma once

#include <functional>

#include "methods/endogenous/margin.hpp"

namespace firmgrid {

/// By how much a stress day's shed can fall for one more unit of power from a plant, for one step.
struct StressSlope {
  enum class Source { given, proved, sampled };

  std::string plant;
  double value = 0;  ///< In hours.
  Source source = Source::given;
};

/// For each renewable candidate, the case's `stress_lipschitz`, or else the bound of the paper's
/// Appendix B.1: the most that a unit of power at its bus can save in shed, at any sizes and on any
/// day up to the history's peaks.
///
/// Where power can be traced from source to sink, a lost unit costs at most a unit of shed, which
/// proves the bound of one step's length. Otherwise sizes and days are sampled, and `prove_slope`
/// has what is left of the method's time limit.
std::vector<StressSlope> find_stress_slopes(const Study& study, const MarginSettings& settings,
                                            const std::function<bool()>& stop);

}  // namespace firmgrid
