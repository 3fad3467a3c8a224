// The `bayesian` method: the optimiser of `bayes/`, with the case's simulator as its function.
#pragma once

#include "assess/simulated.hpp"
#include "methods/planning_model.hpp"

namespace firmgrid {

/// If the simulator fails, the answer is the best so far, and `record` says why. If it fails at
/// once, that is thrown.
Planned plan_by_simulation(PlanningModel& planning, const SolveOptions& options, Simulated& record);

/// Runs the simulator on the test days, if there are any and it has not failed.
void test_by_simulation(Dispatcher& dispatcher, const Sizes& sizes,
                        const std::function<bool()>& stop, Simulated& record);

}  // namespace firmgrid
