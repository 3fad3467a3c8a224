#pragma once

#include "methods/ambiguity/adversary.hpp"

namespace firmgrid {

struct ProofLimits {
  double tolerance = 0;  ///< A bound this near the worst found is enough.
  double work = 0;       ///< In columns solved: a count, not a time, so that results repeat.
  std::function<bool()> stop;
};

struct Proof {
  Finding worst;            ///< As given, or worse.
  double bound = infinity;  ///< No deviation's cost less its distance's price is above this.
};

/// Bounds one day's worst case from above: first by `StoreBound`, then by fixed schedules, then by
/// `PolicyBound` and by branching on the steps' patterns, for as long as the limits allow.
Proof prove_worst(Adversary& adversary, const Ambiguity& ambiguity, const DayProgram& program,
                  const Probe& probe, Finding worst, const ProofLimits& limits);

}  // namespace firmgrid
