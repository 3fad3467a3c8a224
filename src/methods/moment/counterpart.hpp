#pragma once

#include "methods/moment/absent_variables.hpp"
#include "solve/parameter_map.hpp"

namespace firmgrid {

/// Columns and rows on their way into a solver that may hold some already.
struct Appendix {
  lp::Program program;
  int first_column = 0;
  int first_row = 0;

  int add_column(double cost, double lower, double upper) {
    return first_column + program.add_column(cost, lower, upper);
  }
};

struct CounterpartOptions {
  int memory = 0;
  /// If given, the counterpart is the relaxation about this mean-preserving deviation; see below.
  const std::vector<double>* centre = nullptr;
  double cost_weight = 1;
  double violation_price = infinity;
  bool whole_switches = false;
  const std::vector<bool>* absent = nullptr;  ///< By variable: those held at 0.
};

/// One day's rules as linear rows, by duality. For a row with gains g on a step's deviations,
///
///     max { g . z : 0 <= z <= 1, sum z <= budget }  =  min { budget * t + sum s : s + t >= g; s, t
///     >= 0 }.
///
/// Short memory restricts the rules, and so gives an upper bound. It gives a lower bound too, for
/// any memory, if deviations that a row no longer sees are held at a `centre` instead of being
/// ruled out. The cost is then taken at that centre, which is one of the distributions that it must
/// survive.
class Counterpart {
 public:
  /// Writes the rules' columns and the cost. `given` leads from the program's columns to the day's
  /// parameters.
  Counterpart(const RuleModel& model, ParameterMap given, const Scenario& day,
              const CounterpartOptions& options, Appendix& out);

  void write_row(const RuleRow& row, Appendix& out);

  [[nodiscard]] DayRules rules(const std::vector<double>& columns) const;
  /// The deviation at which the cost has its worst mean, from the duals.
  [[nodiscard]] std::vector<double> worst_centre(const std::vector<double>& duals) const;
  /// By variable, for the absent ones.
  [[nodiscard]] std::vector<RuleWorth> worths(const std::vector<double>& duals) const;
  /// By how much these rules break the row, as `write_row` would state it.
  [[nodiscard]] double excess(const DayRules& rules, const RuleRow& row, const Sizes& sizes) const;

 private:
  /// A variable's constant, followed by its coefficients on the deviations `first` to `last` - 1.
  struct Columns {
    int constant = none;  ///< `none` if the variable is always 0.
    int first = 0;
    int last = 0;
  };
  /// A rise and a fall of one series that cancel, and the row that bounds what they cost.
  struct Pair {
    int rise = 0;
    double rise_share = 0;
    double fall_share = 0;
    int row = 0;
  };

  /// Where a row of the model went: its constant, or its gain on a deviation.
  struct Written {
    const RuleRow* row = nullptr;
    int deviation = none;
    int index = 0;
  };

  [[nodiscard]] bool is_absent(int variable) const {
    return variable != none && options_.absent != nullptr && (*options_.absent)[variable];
  }
  [[nodiscard]] double held_at(int deviation) const {
    return options_.centre == nullptr ? 0 : (*options_.centre)[deviation];
  }
  [[nodiscard]] std::pair<int, int> deviations_seen(int variable) const;
  void write_variables(Appendix& out);
  void write_worst_mean(Appendix& out);
  [[nodiscard]] std::pair<int, int> steps_seen(const RuleRow& row) const;
  [[nodiscard]] lp::Expression side(const RuleRow& row, int deviation) const;
  void protect(const RuleRow& row, int step, lp::Expression& nominal, Appendix& out);
  void end(const RuleRow& row, int deviation, lp::Expression side, Appendix& out);

  const RuleModel& model_;
  ParameterMap given_;
  const Scenario& day_;
  CounterpartOptions options_;
  std::vector<Deviation> deviations_;
  std::vector<int> first_of_step_;
  std::vector<Columns> columns_;
  int first_switch_ = 0;
  std::vector<Pair> pairs_;
  std::vector<Written> written_;
};

}  // namespace firmgrid
