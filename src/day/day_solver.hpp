#pragma once

#include <optional>
#include <stdexcept>

#include "day/cut.hpp"
#include "day/lazy_rows.hpp"
#include "day/restricted_lp.hpp"
#include "day/shedding.hpp"

namespace firmgrid {

/// The cost falls without end, within a day or as something without a `max` grows.
class Unbounded : public std::runtime_error {
 public:
  Unbounded() : std::runtime_error("the cost has no lower limit") {}
};

/// What a day tells the decomposition about some parameters.
struct DayValue {
  std::vector<double> step_costs;  ///< Of a dispatch that serves the day, if there is one.
  std::vector<Cut> cuts;  ///< At most each part's cost, at all parameters that serve the day.
  std::optional<Cut>
      shortfall;  ///< If unserved: positive here, at most 0 at parameters that serve it.

  [[nodiscard]] double cost() const {
    return shortfall ? infinity : std::accumulate(step_costs.begin(), step_costs.end(), 0.0);
  }
};

/// Prices on the quantities that steer a day's dispatch, but are not part of its cost.
struct Multipliers {
  std::vector<double> by_quantity;  ///< Empty for none.
  double cost_weight = 1;           ///< Of the true cost beside them.
};

/// Solves days at given parameters, one after another, on one thread. An `accuracy` is the error
/// allowed in the day's cost, which only quadratic costs need.
class DaySolver {
 public:
  explicit DaySolver(const ReducedDay& reduced)
      : day_(reduced), lazy_rows_(reduced), shedding_(reduced) {}

  /// With multipliers, the cuts are on the cost with them, and `step_costs` are without.
  DayValue evaluate(const Parameters& parameters, const Inputs& inputs, DayMemory& memory,
                    double accuracy, const Multipliers& multipliers = {});
  /// The day just evaluated.
  [[nodiscard]] const WorkingDay& day() const { return day_; }
  /// As `evaluate`, with the day's shortfall in place of its cost.
  DayValue evaluate_shortfall(const Parameters& parameters, const Inputs& inputs,
                              DayMemory& memory);

  /// How the cost just evaluated moves with each input.
  [[nodiscard]] std::vector<double> input_slopes() const;

  /// The dispatch of least cost plus `cycling` times what opposites move; empty if there is none.
  std::vector<double> schedule(const Parameters& parameters, const Inputs& inputs,
                               DayMemory& memory, double cycling, double accuracy);
  /// Each step's least cost when the variables that link steps keep their values in `schedule`.
  /// Empty if the day cannot be served that way.
  std::vector<double> step_costs_on(const std::vector<double>& schedule,
                                    const Parameters& parameters, const Inputs& inputs,
                                    DayMemory& memory, double accuracy);

  /// Runs the day for least cost. One that cannot be served is run for least violation of its
  /// physics, then least shed, then least cost. It keeps the case's own limits if shedding can do
  /// that, and else comes as near as the least shed allows. Among equal dispatches, opposites do
  /// not run at once, and reactive power is used only where a limit needs it. The result lasts
  /// until the next call.
  const WorkingDay& operate(const Parameters& parameters, const Inputs& inputs, DayMemory& memory,
                            double accuracy, const Multipliers& multipliers = {});
  /// Runs the day for least violation and then least shed alone, so that the duals say why.
  const WorkingDay& explain(const Parameters& parameters, const Inputs& inputs);

 private:
  /// False if infeasible.
  bool minimise(const Goal& goal, double accuracy = 0);
  /// The rows and columns that the solution shows to be missing. False if there are none.
  bool add_missing(const Goal& goal, int round);
  void minimise_surely(const Goal& goal, double accuracy = 0);
  Goal minimise_shed();
  void improve(const Goal& held, const Goal& next, double accuracy);
  [[nodiscard]] Goal shortfall_goal(double weight) const;
  [[nodiscard]] double shortfall() const;
  [[nodiscard]] bool has_needless_moves() const;

  WorkingDay day_;
  Goal evaluated_goal_;
  std::vector<double> true_prices_;
  RestrictedLp lp_;
  LazyRows lazy_rows_;
  Shedding shedding_;
};

}  // namespace firmgrid
