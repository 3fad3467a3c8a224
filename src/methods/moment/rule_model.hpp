// The day program as plain rows, each of which an operating rule must keep at every deviation.
#pragma once

#include "history/scenarios.hpp"
#include "operation/day_program.hpp"

namespace firmgrid {

/// entries . variables <= bound + switched * switch, or = if it is an `equation`.
struct RuleRow {
  std::vector<lp::Entry> entries;
  Affine bound;
  int step = 0;
  int limit = 0;  ///< Which of the model's `limits` it is at this step.
  bool equation = false;
  bool lazy = false;  ///< May be left out until it is violated.
  int bounds = none;  ///< The variable whose own bound this is.
  int switch_index = none;
  Affine switched;
};

/// How to speak of a row.
struct RuleLimit {
  std::string name;
  std::string unit;  ///< Empty for a row that only prices the day or sets a switch.
  double scale = 1;  ///< Into that unit.
};

/// A series' rise or fall, as a share from 0 to 1 of the most that it can deviate.
struct DeviationKind {
  int series = 0;
  double share = 0;  ///< Of the series' value, at 1. Negative for a fall.
};

/// One of those at one step of one day.
struct Deviation {
  int kind = 0;
  int step = 0;
  int input = 0;
  double change = 0;  ///< In the input, at 1.
};

struct RuleSettings {
  double budget = infinity;                      ///< Of deviations, at each step.
  int memory = std::numeric_limits<int>::max();  ///< How many earlier steps a rule may see.
  bool whole_load_shedding = false;
  bool charge_switch = false;
  double proof_effort = 1;  ///< Scales the work that may pass while the gap stands still.
};

/// The model apart from its program.
struct RuleTables {
  double budget = 0;
  std::vector<DeviationKind> kinds;  ///< A series' rise comes just before its fall.
  /// The program's variables, then one for the cost of each that has a curve. By step, like them.
  std::vector<Affine> prices;
  std::vector<RuleRow> rows;
  std::vector<RuleLimit> limits;
  int switches = 0;        ///< Yes-or-no choices, made before the day's deviations are seen.
  double curve_error = 0;  ///< The most by which chords overstate a day's quadratic costs.
};

struct RuleModel : RuleTables {
  RuleModel(const RuleTables& tables, const DayProgram& day_program)
      : RuleTables(tables), program(day_program) {}
  RuleModel(const Study& study, const RuleSettings& settings, const DayProgram& day_program,
            const Sizes& largest_sizes);

  /// By step. Those of a series whose value is 0 change nothing, and are left out.
  [[nodiscard]] std::vector<Deviation> deviations(const Scenario& day) const;
  /// The level that storage starts and ends the day at: the one decision that follows no deviation.
  [[nodiscard]] bool is_constant(int variable) const;

  const DayProgram& program;
};

/// The largest sum of gain * z, with each z in [0, 1] and their sum within `budget`: a sort.
/// Reorders `gains`.
double worst_sum(std::span<double> gains, double budget);

}  // namespace firmgrid
