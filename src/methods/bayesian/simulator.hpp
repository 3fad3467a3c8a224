#pragma once

#include <stdexcept>

#include "history/scenarios.hpp"
#include "methods/bayesian/settings.hpp"
#include "methods/bayesian/simulated_limits.hpp"
#include "planning/dispatcher.hpp"

namespace firmgrid {

/// The user's program crashed, hung or gave nonsense.
class SimulatorFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Whether the convex simulator carries storage over these days. It can only if it has them all.
bool runs_joined(const Study& study, const Scenarios& days);

/// The case's simulator: what a year costs, with investment, if its days are like some given ones.
class Simulator {
 public:
  /// Keeps references.
  Simulator(Dispatcher& dispatcher, const BayesianSettings& settings, std::function<bool()> stop)
      : dispatcher_(dispatcher), settings_(settings), stop_(std::move(stop)) {}

  /// `evaluation` is its number, from 1, or `none` for a test.
  Simulation run(const Sizes& sizes, const Scenarios& days, int evaluation);

 private:
  void run_convex(const Sizes& sizes, const Scenarios& days, Simulation& simulation);
  void run_in_order(const Sizes& sizes, const Scenarios& days, Simulation& simulation);
  void run_program(const Sizes& sizes, const Scenarios& days, int evaluation,
                   Simulation& simulation);

  Dispatcher& dispatcher_;
  const BayesianSettings& settings_;
  std::function<bool()> stop_;
};

}  // namespace firmgrid
