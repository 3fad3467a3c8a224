#pragma once

#include "methods/moment/rule_model.hpp"

namespace firmgrid {

/// A variable's value: constant + sum of coefficient * deviation.
struct Rule {
  double constant = 0;
  std::vector<lp::Entry> terms;  ///< By index in the day's deviations.
};

struct DayRules {
  Scenario day;
  std::vector<Deviation> deviations;
  std::vector<Rule> rules;  ///< By variable of the model.
  std::vector<double> switches;

  /// By how much the row is exceeded at its own worst deviation.
  [[nodiscard]] double worst_excess(const RuleModel& model, const RuleRow& row,
                                    const Sizes& sizes) const;
};

/// The operating rules of a plan.
struct Rules {
  std::vector<DayRules> days;
  int memory = 0;   ///< How many earlier steps they look back.
  double cost = 0;  ///< Their worst mean, for a day, in the program's units.
};

/// What a deviation adds to a figure, as constant + entries . sizes.
lp::Expression change_in(const Affine& figure, const Inputs& inputs, const Deviation& deviation);

}  // namespace firmgrid
