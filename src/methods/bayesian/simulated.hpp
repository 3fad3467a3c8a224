#pragma once

#include <optional>
#include <string>
#include <vector>

#include "methods/bayesian/simulated_limits.hpp"

namespace firmgrid {

/// What the bayesian method's simulator says of a plan. Costs are for a year, with investment.
struct Simulated {
  struct Step {
    double observed = 0;
    double believed = 0;  ///< Of the answer so far.
    std::optional<double> deviation;
  };

  std::vector<Step> steps;  ///< Empty for a plan that was given.
  int resumed = 0;          ///< How many of them came from a file.
  int days = 0;             ///< Simulated by all of them.
  bool same_days = false;   ///< Whether every evaluation had the same.
  double simulator_seconds = 0;
  double search_seconds = 0;
  std::string journal;
  std::string failure;

  std::vector<LimitReading> limits;  ///< Of the plan, on all the training days.
  std::optional<double> test_cost;
  /// The paper's (30): by what share the search's belief exceeds the test.
  [[nodiscard]] std::optional<double> error() const {
    if (steps.empty() || !test_cost || *test_cost == 0) return std::nullopt;
    return steps.back().believed / *test_cost - 1;
  }
};

}  // namespace firmgrid
