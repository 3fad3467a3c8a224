#pragma once

#include "methods/moment/rules.hpp"
#include "solve/first_stage.hpp"

namespace firmgrid {

/// How rules fared when they were run. Costs are of operation for a year, in the case's units.
struct RuleCheck {
  int samples = 0;        ///< Random deviations, within the budget.
  int corners = 0;        ///< Deviations that spend the whole budget at every step.
  double mean_cost = 0;   ///< Over the samples.
  double worst_cost = 0;  ///< With every day at the costliest of its samples and corners.
  int violations = 0;     ///< Samples and corners at which some limit is broken.
  /// Each limit that its own worst deviation breaks, the furthest first.
  std::vector<std::string> broken;
  bool saved = false;  ///< Whether the rules came from a file.
};

RuleCheck check_rules(const Study& study, const RuleModel& model, const ParametersOf& given,
                      const std::vector<DayRules>& days);

/// The `broken` of a check, alone.
std::vector<std::string> broken_by_rules(const Study& study, const RuleModel& model,
                                         const ParametersOf& given,
                                         const std::vector<DayRules>& days);

}  // namespace firmgrid
