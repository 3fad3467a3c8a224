// Everything that is known about a plan once it has been run. All in the case's units.
#pragma once

#include <memory>
#include <optional>

#include "assess/replay.hpp"
#include "firmgrid/status.hpp"

namespace firmgrid {

struct BuiltSize {
  Size size;
  double amount = 0;  ///< New build.
};

/// One asset's share of the yearly cost. Loads are counted together, as lost load.
struct AssetCost {
  std::string name;
  std::string kind;
  double capital = 0;
  double investment = 0;
  double operating = 0;  ///< The mean over the training days.
  double energy = 0;     ///< Delivered in a year.
};

/// The plain mean over a set of days, as figures for a year.
struct DayTotals {
  int days = 0;
  double operating_cost = 0;
  double shed = 0;
  int short_days = 0;
  int violated_days = 0;
  int overlap_steps = 0;  ///< Steps at which some storage both charges and discharges.
  double overlap_energy = 0;
};

struct Outcome {
  std::shared_ptr<const Study> study;
  Status status = Status::optimal;
  std::optional<Strategy> strategy;
  int threads = 1;
  double seconds = 0;

  double objective = 0;
  std::optional<double> lower_bound;
  std::optional<double> gap;
  double investment_cost = 0;
  double capital_cost = 0;
  double operating_cost = 0;  ///< By the method's own measure.
  double risk_premium = 0;    ///< What that measure adds to the mean.

  std::vector<Owner> owners;
  std::vector<BuiltSize> plan;
  std::vector<AssetCost> costs;
  std::vector<std::string> broken_limits;  ///< Only an evaluated plan can break any.

  std::vector<DispatchColumn> columns;
  std::vector<DayRun> training_runs;
  std::vector<DayRun> test_runs;
  DayTotals training;
  std::optional<DayTotals> test;
  Warnings warnings;
};

}  // namespace firmgrid
