#pragma once

#include "assess/outcome.hpp"
#include "methods/moment/rules.hpp"
#include "solve/first_stage.hpp"

namespace firmgrid {

/// Runs a plan's rules, or the `saved` ones if there are any, and adds them to the findings.
void report_rules(Outcome& outcome, const RuleModel& model, const ParametersOf& given,
                  const Rules& rules, const std::optional<std::vector<DayRules>>& saved);

/// For a case in which foresight could serve the days, but no rules can. `closest` are those for
/// the sizes `tried`, which may be the `largest` allowed.
std::string explain_missing_rules(const Study& study, const RuleModel& model,
                                  const ParametersOf& tried, bool largest, const Rules& closest);

}  // namespace firmgrid
