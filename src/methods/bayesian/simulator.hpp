#pragma once

#include <stdexcept>

#include "history/scenarios.hpp"
#include "methods/bayesian/settings.hpp"
#include "planning/dispatcher.hpp"

namespace firmgrid {

/// The user's program crashed, hung or gave nonsense.
class SimulatorFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The case's simulator: what a year costs, with investment, if its days are like some given ones.
class Simulator {
 public:
  /// Keeps references.
  Simulator(Dispatcher& dispatcher, const BayesianSettings& settings, std::function<bool()> stop)
      : dispatcher_(dispatcher), settings_(settings), stop_(std::move(stop)) {}

  /// `evaluation` is its number, from 1, or `none` for a test.
  double cost(const Sizes& sizes, const Scenarios& days, int evaluation);

 private:
  double convex_cost(const Sizes& sizes, const Scenarios& days);
  double replayed_cost(const Sizes& sizes, const Scenarios& days);
  double programs_cost(const Sizes& sizes, const Scenarios& days, int evaluation,
                       double investment);

  Dispatcher& dispatcher_;
  const BayesianSettings& settings_;
  std::function<bool()> stop_;
};

}  // namespace firmgrid
