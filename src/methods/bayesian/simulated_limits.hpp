// The case's limits, held against what a simulator does with a plan.
#pragma once

#include <map>
#include <memory>

#include "history/scenarios.hpp"
#include "operation/energies.hpp"
#include "planning/dispatcher.hpp"

namespace firmgrid {

/// What a simulator says of a plan on some days. Costs are for a year.
struct Simulation {
  double investment = 0;
  double cost = 0;                       ///< With the investment.
  std::vector<Energies> days;            ///< Of each; empty from a program.
  std::map<LimitName, double> reported;  ///< A program's figures for the quotas.
  double violated_share = 0;  ///< Of the time, in which no dispatch kept the physical limits.
};

struct LimitReading {
  LimitName name = LimitName::budget;
  double value = 0;   ///< Under `limits.each_day`, a quota's is that of its worst day.
  double excess = 0;  ///< Beyond rounding, as a share of what the limit allows. 0 if it is kept.
};

class SimulatedLimits {
 public:
  /// A search would use up whatever is allowed for rounding, so it is allowed less than a check.
  enum class Use { search, check };

  /// Keeps a reference.
  SimulatedLimits(Dispatcher& dispatcher, Use use) : dispatcher_(dispatcher), use_(use) {}

  /// Of each limit that is set, but the budget. Stress days are run by the linear model.
  std::vector<LimitReading> read(const Sizes& sizes, const Scenarios& days,
                                 const Simulation& simulation);
  /// One figure for how far the plan is from keeping them all; 0 if it does.
  double excess(const Sizes& sizes, const Scenarios& days, const Simulation& simulation);

 private:
  [[nodiscard]] LimitReading reading(LimitName name, double value, double rounding) const;
  [[nodiscard]] LimitReading read_sums(LimitName name, const Energies& day) const;
  [[nodiscard]] LimitReading read_quota(LimitName name, const Scenarios& days,
                                        const Simulation& simulation) const;
  double stress_shed(const Sizes& sizes);

  Dispatcher& dispatcher_;
  Use use_;
  DayProgram stress_program_;
  std::unique_ptr<Workers> stress_workers_;
};

/// Whether a plan within the sizes and the budget could still be ruled out: by a limit, or by a
/// minimum output that grows with it and has nowhere to go.
bool rules_out_plans(const Study& study);

}  // namespace firmgrid
