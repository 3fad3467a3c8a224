#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <vector>

#include "day/cut.hpp"
#include "history/scenarios.hpp"
#include "solve/first_stage.hpp"
#include "solve/risk.hpp"

namespace firmgrid {

/// What is asked of the days' cost: its risk plus a margin that is affine in the first stage.
struct Measure {
  double weight = 1;  ///< In the objective.
  double limit = infinity;
  Cut margin;

  [[nodiscard]] bool is_limited() const { return limit < infinity; }
  /// The size of figure against which the limit's tolerances are set.
  [[nodiscard]] double scale() const { return std::max(1.0, std::abs(limit)); }
  /// By how much rounding may carry the measure past its limit.
  [[nodiscard]] double tolerance() const { return 5e-7 * scale(); }
  /// By how much it is past its limit, beyond rounding; 0 if it is not.
  [[nodiscard]] double excess(const Decisions& point, double risk) const;
};

struct SideConstraint;

/// Choose sizes now, then run each day:
///
///     minimise  cost . x + weight * M(x),   M(x) = Risk[ Q(x, day) ] + margin(x) <= limit,
///
/// and keep each side's own measure within its limit. Money is in the program's unit for each day.
struct Problem {
  const DayProgram& program;
  FirstStage first_stage;
  Scenarios days;
  Risk risk;
  /// For the extensive form. If given, each day costs the most that any of its deviations does,
  /// less their distance, in `distance_unit`s, times the last first-stage decision.
  std::vector<Scenarios> deviations;
  double distance_unit = 0;  ///< 0 if distance is free.
  Measure measure;
  std::vector<std::shared_ptr<SideConstraint>> side_constraints;

  /// Given the risk of the days' costs at `point`. Infinite if that is.
  [[nodiscard]] double objective(const Decisions& point, double days_risk) const;
  /// The error in the days' costs that the gap and the limit leave room for.
  [[nodiscard]] double cost_allowance(double objective, double gap) const;
};

struct Bounds {
  double lower = -infinity;
  double upper = infinity;

  /// (upper - lower) / |upper|; infinite until both are known.
  [[nodiscard]] double gap() const;
};

/// The bounds so far, on `days` of the problem's days: fewer while a sample gives a start.
struct Iteration {
  Bounds bounds;
  int days = 0;
};

struct KnownCuts;
class Checkpoint;

struct SolveOptions {
  double gap = 1e-4;
  int seed = 0;
  /// Once true it stays true. The search then ends as soon as it has a plan that serves every day.
  std::function<bool()> stop = [] { return false; };
  std::function<void(const Iteration&)> report = [](const Iteration&) {};
  /// Until the time limit makes `stop` true.
  std::function<double()> seconds_left = [] { return infinity; };
  /// The plan of a like problem, from which a decomposition starts if the limits allow it.
  const Decisions* start = nullptr;
  /// If given, a decomposition of the plain problem takes its days' cuts and bases from here, and
  /// leaves its own.
  KnownCuts* known_cuts = nullptr;
  /// If given, a decomposition goes on from what this holds, and saves to it.
  Checkpoint* checkpoint = nullptr;
};

struct Solution {
  bool feasible = false;
  Decisions decisions;
  Bounds bounds;
  /// By decision: what one more unit of a link saves the days that it helps, in all. Often empty.
  std::vector<double> link_values;
};

/// The difference from `objective` that a relative `gap` allows.
double allowance(double objective, double gap);

/// Puts a measure into a program whose first columns are the first stage: into the objective, times
/// `weight`, and into the row of its limit. Returns that row, or `none`.
int write_measure(lp::Program& program, const FirstStage& first_stage, const Measure& measure,
                  lp::Expression risk, double weight);

}  // namespace firmgrid
