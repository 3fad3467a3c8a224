#pragma once

#include "day/cut.hpp"
#include "methods/moment/rules.hpp"

namespace firmgrid {

/// What a rule for a variable that was left out would add to the objective, by the duals:
/// `constant` for each unit of its constant, and a term for each unit of each coefficient.
using RuleWorth = Rule;

/// The least that such a rule can add while it keeps to the variable's bounds, as a function of the
/// sizes. Adding it makes a cut hold for programs in which the variable is present. It is 0 at
/// sizes where the variable would not pay.
Cut least_worth(const RuleModel& model, const DayRules& day, int variable, const RuleWorth& worth);

}  // namespace firmgrid
