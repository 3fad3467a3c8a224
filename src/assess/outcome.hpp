// Everything that is known about a plan once it has been run. All in the case's units.
#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "assess/ac_check.hpp"
#include "assess/finance.hpp"
#include "assess/findings.hpp"
#include "assess/outage.hpp"
#include "assess/replay.hpp"
#include "firmgrid/firmgrid.hpp"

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
  double operating = 0;  ///< The mean over the days that the method weighs.
  double energy = 0;     ///< Delivered in a year.
};

/// The plain mean over a set of days, as figures for a year.
struct DayTotals {
  int days = 0;
  double operating_cost = 0;
  double shed = 0;
  int short_days = 0;
  int violated_days = 0;
  int days_over_limits = 0;
  int overlap_steps = 0;  ///< Steps at which some storage both charges and discharges.
  double overlap_energy = 0;
  Energies energies;
  double lost_load_cost = 0;  ///< Within the operating cost.

  [[nodiscard]] double served() const { return energies.served(); }
  [[nodiscard]] double unserved_share() const { return energies.unserved_share(); }
  [[nodiscard]] double renewable_share() const { return energies.renewable_share(); }
};

/// Days that are run for least shed alone. Energies are for one day.
struct StressTotals {
  std::vector<DayRun> runs;
  double mean_shed = 0;
  double worst_shed = 0;
  int short_days = 0;
  double margin = 0;  ///< What the method adds, on the stress days that are planned on.
};

/// A plant with a wake, and the energy that it could give in a year of the training days.
struct WakeReport {
  std::string name;
  Wake wake;
  double capacity = 0;
  double unshaded = 0;
  double envelope = 0;
  double simulated = 0;  ///< Only for a described farm.
};

/// What a plan for a worst case guards against. Costs are of operation, for a year.
struct Hedge {
  double found = 0;              ///< The worst case costs at least this.
  std::optional<double> proved;  ///< And at most this.
  bool served = true;
  bool worst_day = false;  ///< Whether that is one of the days, rather than a distribution.
  std::optional<double> radius;
  double radius_dual = 0;
  std::vector<DayRun> runs;  ///< The worst distribution, or the worst days; costliest first.
};

/// How well the representative days stood for the training days.
struct ReductionError {
  double objective = 0;  ///< Of the same plan and method, on all of them.
  double error = 0;      ///< By what share of that the representatives were too high.
};

/// How a plan fares on the test days or, without any, on the training days.
struct Evidence {
  bool in_sample = false;
  std::vector<DayRun> runs;
  DayTotals totals;
  Finance finance;
  std::optional<AcCheck> ac;
  std::optional<TimeOrder> time_order;
  std::optional<Outage> outage;
};

/// One plan on the way to a clean AC check of the training days.
struct TighteningRound {
  double objective = 0;
  double loss_allowance = 0;
  double hours_failing = 0;
};

/// A value of a method's dial, and how its plans did on training days that they had not seen.
struct DialTrial {
  double value = 0;
  std::optional<double> cost;  ///< For a year. Absent if some fold has no feasible plan.
  double shed = 0;
};

/// For a year, but for the capital.
struct PlanCost {
  double objective = 0;
  std::optional<double> lower_bound;
  std::optional<double> gap;
  double investment = 0;
  double capital = 0;
  double operating = 0;     ///< By the method's own measure.
  double risk_premium = 0;  ///< What that measure adds to the mean.
  std::vector<AssetCost> by_asset;

  [[nodiscard]] double total() const { return investment + operating; }
};

struct PlanDispatch {
  std::vector<DispatchColumn> columns;
  std::vector<DayRun> planning;  ///< The days that the method weighs, unmoved.
  std::vector<DayRun> training;  ///< Only if those are representatives.
  std::vector<DayRun> test;
};

/// Over each set of days.
struct PlanTotals {
  DayTotals training;
  std::optional<DayTotals> training_on_true_wind;
  std::optional<DayTotals> test;
  std::optional<StressTotals> stress;
  std::optional<StressTotals> stress_test;
};

/// How the plan was come by.
struct RunRecord {
  std::optional<Strategy> strategy;  ///< Absent for a plan that was given.
  int threads = 1;
  int ranks = 1;
  WorkDone shared_work;
  bool resumed = false;
  /// Whether the plan leans on the penalty for missing a link, so that it must be made again.
  bool missed_links = false;
  double seconds = 0;
  std::vector<DialTrial> tuning;
  std::vector<TighteningRound> tightening;
  std::vector<Progress> convergence;
};

struct Outcome {
  std::shared_ptr<const Study> study;
  Status status = Status::optimal;
  std::vector<Owner> owners;
  std::vector<BuiltSize> plan;
  PlanCost cost;
  PlanDispatch dispatch;
  PlanTotals totals;

  std::vector<WakeReport> wakes;
  std::optional<Hedge> hedge;
  std::optional<ReductionError> reduction;
  std::optional<Evidence> evidence;
  Findings findings;

  RunRecord record;
  std::vector<std::string> broken_limits;
  Warnings warnings;

  /// For a table of many plans, which keeps their figures alone.
  void drop_dispatch();
  /// What the case minimises, were operation to cost this.
  [[nodiscard]] double objective_at(double operating) const {
    if (study->objective == Objective::investment) return cost.capital;
    return study->objective == Objective::operation ? operating : cost.investment + operating;
  }
  /// What `limits.stress_shed` bounds.
  [[nodiscard]] double stress_measure() const {
    const std::optional<StressTotals>& stress = totals.stress;
    if (!stress) return 0;
    return stress->margin +
           (study->method->traits().limits_worst_day ? stress->worst_shed : stress->mean_shed);
  }
  /// Whether what was found and what was proved agree as closely as the case asks.
  [[nodiscard]] bool worst_case_is_exact() const {
    return hedge && hedge->proved &&
           *hedge->proved - hedge->found <=
               std::max(study->solver.gap, 1e-6) * std::abs(cost.total());
  }
};

}  // namespace firmgrid
