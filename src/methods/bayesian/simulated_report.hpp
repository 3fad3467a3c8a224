#pragma once

#include "assess/outcome.hpp"
#include "methods/bayesian/settings.hpp"
#include "methods/bayesian/simulated.hpp"

namespace firmgrid {

/// Adds what the simulator says of the plan to the findings.
void report_simulation(Outcome& outcome, const BayesianSettings& settings,
                       const Simulated& simulated);

}  // namespace firmgrid
