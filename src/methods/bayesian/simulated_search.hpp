#pragma once

#include "methods/bayesian/settings.hpp"
#include "methods/bayesian/simulated.hpp"
#include "methods/bayesian/size_space.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

/// The optimiser of `bayes/`, with the case's simulator as its function.
class SimulatingPlanner : public Planner {
 public:
  SimulatingPlanner(Dispatcher& dispatcher, Problem problem, BayesianSettings settings);

  /// If the simulator fails, the answer is the best so far, and the report says why. If it fails at
  /// once, that is thrown.
  [[nodiscard]] Planned plan(const SolveOptions& options) override;
  void report(Outcome& outcome, const Planned& planned, const ReportTerms& terms) override;

 private:
  void test(const Outcome& outcome, const Sizes& sizes, const std::function<bool()>& stop);
  void check_limits(Outcome& outcome, const Sizes& sizes, const ReportTerms& terms);
  /// Nothing if the simulator fails, which the record then says.
  std::optional<Simulation> simulate(const Sizes& sizes, const Scenarios& days,
                                     const std::function<bool()>& stop);

  Dispatcher& dispatcher_;
  BayesianSettings settings_;
  /// Absent for any objective but the total cost. Only the search for the nearest budget that can
  /// be met poses those, and the linear model answers it.
  std::optional<SizeSpace> space_;
  Simulated record_;
};

}  // namespace firmgrid
