#include "assess/outcome.hpp"

namespace firmgrid {

void Outcome::drop_dispatch() {
  for (auto* runs : {&planning_runs, &training_runs, &test_runs}) *runs = std::vector<DayRun>();
  for (auto* days : {&stress, &stress_test}) {
    if (*days) (*days)->runs = std::vector<DayRun>();
  }
  hedge.reset();
  rules.reset();
  convergence = std::vector<Progress>();
}

}  // namespace firmgrid
