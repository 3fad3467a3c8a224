// Choose sizes now, then run each day:  minimise  cost . x + Risk[ Q(x, day) ].
// Money is in the program's unit for each day, so the objective is a cost a day.
#pragma once

#include <functional>
#include <vector>

#include "history/scenarios.hpp"
#include "solve/first_stage.hpp"
#include "solve/risk.hpp"

namespace firmgrid {

struct Problem {
  const DayProgram& program;
  FirstStage first_stage;
  Scenarios days;
  Risk risk;
  /// For the extensive form. If given, each day costs the most that any of its deviations does,
  /// less their distance, in `distance_unit`s, times the last first-stage decision.
  std::vector<Scenarios> deviations;
  double distance_unit = 0;  ///< 0 if distance is free.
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

struct Carryover;

struct SolveOptions {
  double gap = 1e-4;
  int seed = 0;
  /// Once true it stays true. The search then ends as soon as it has a plan that serves every day.
  std::function<bool()> stop = [] { return false; };
  std::function<void(const Iteration&)> report = [](const Iteration&) {};
  /// Until the time limit makes `stop` true.
  std::function<double()> seconds_left = [] { return infinity; };
  /// The plan of a like problem, from which a decomposition starts if the limits allow it.
  const Sizes* start = nullptr;
  /// If given, a decomposition of the plain problem takes its days' cuts and bases from here, and
  /// leaves its own.
  Carryover* carryover = nullptr;
};

struct Solution {
  bool feasible = false;
  Sizes sizes;
  Bounds bounds;
};

/// The difference from `objective` that a relative `gap` allows.
double allowance(double objective, double gap);

}  // namespace firmgrid
