#pragma once

#include "assess/outcome.hpp"
#include "methods/bayesian/settings.hpp"
#include "methods/bayesian/simulated.hpp"

namespace firmgrid {

/// Adds what the simulator says of the plan to the findings.
/// In words, the limits that the simulator itself finds broken.
std::vector<std::string> broken_in_simulation(const Study& study, const Simulated& simulated);

void report_simulation(Outcome& outcome, const BayesianSettings& settings,
                       const Simulated& simulated);

}  // namespace firmgrid
