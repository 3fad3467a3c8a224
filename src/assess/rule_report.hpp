#pragma once

#include "assess/outcome.hpp"
#include "methods/methods.hpp"

namespace firmgrid {

/// Runs a plan's rules, or the `saved` ones if there are any, and keeps them with the outcome.
void report_rules(Outcome& outcome, const RuleModel& model, const Sizes& sizes, const Rules& rules,
                  const std::optional<std::vector<DayRules>>& saved);

/// For a case in which foresight could serve the days, but no rules can.
std::string explain_missing_rules(const Study& study, const Planner& planner, Sizes tried);

}  // namespace firmgrid
