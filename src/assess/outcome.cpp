#include "assess/outcome.hpp"

namespace firmgrid {

void Outcome::drop_dispatch() {
  dispatch = {};
  for (auto* days : {&totals.stress, &totals.stress_test}) {
    if (*days) (*days)->runs = std::vector<DayRun>();
  }
  hedge.reset();
  findings = {};
  record.convergence = std::vector<Progress>();
}

}  // namespace firmgrid
