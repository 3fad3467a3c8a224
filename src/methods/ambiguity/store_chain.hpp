// The worst choice of a case at each step, when one store is all that links the steps.
#pragma once

#include "methods/ambiguity/step_curves.hpp"

namespace firmgrid {

/// level[t] = kept * level[t - 1] + handed[t], with each level from 0 to `room`.
struct StoreChain {
  double kept = 1;
  double room = 0;
  /// Whether the last level starts the day. If not, it is 0, and the first and last steps' curves
  /// hold the true levels at midnight.
  bool wraps = true;
  std::vector<std::vector<StepCurve>> cases;  ///< By step.
};

struct ChainWorst {
  double cost = infinity;    ///< Infinite if no levels serve the choices.
  std::vector<int> choices;  ///< By step, among its cases.
};

/// The greatest, over all choices, of the least cost with foresight. By duality, with a value p[t]
/// on stored energy, that is the greatest over p of
///
///     sum of  max over cases of min over corners of (cost - p[t] * handed)
///           + room * min(0, p[t] - kept * p[t + 1]),
///
/// in which the steps choose alone. At a vertex, each run of steps between which the store is
/// neither full nor empty takes its value from the slope of some curve. So the values are few, and
/// dynamic programming over them is exact.
ChainWorst worst_of_chain(const StoreChain& chain);

}  // namespace firmgrid
