#include "assess/rule_report.hpp"

#include <algorithm>
#include <cmath>

#include "methods/moment/rules_file.hpp"

namespace firmgrid {

void report_rules(Outcome& outcome, const RuleModel& model, const Sizes& sizes, const Rules& rules,
                  const std::optional<std::vector<DayRules>>& saved) {
  const Study& study = *outcome.study;
  RuleReport report{rules.memory, std::isfinite(rules.cost), rules_json(study, model, rules),
                    check_rules(study, model, sizes, saved ? *saved : rules.days)};
  report.check.saved = saved.has_value();
  outcome.rules = std::move(report);
}

std::string explain_missing_rules(const Study& study, const Planner& planner, Sizes tried) {
  const FirstStage& stage = planner.problem().first_stage;
  const bool can_build_all =
      std::ranges::none_of(stage.range.upper, [](double size) { return std::isinf(size); }) &&
      stage.allows(stage.range.upper);
  if (can_build_all) tried = stage.range.upper;
  const Rules closest = planner.rules(tried, {.gap = study.solver.gap}).value_or(Rules());
  const auto broken = broken_by_rules(study, *planner.rule_model(), tried, closest.days);
  return located({study.file},
                 fmt::format("no feasible plan: the days can be served, but no rules keep every "
                             "limit at every deviation.\n"
                             "{}Allow more to be built, lower method.budget{}.",
                             broken.empty() ? ""
                                            : fmt::format("With {}, the closest rules fail: {}.\n",
                                                          can_build_all ? "everything built"
                                                                        : "the last plan tried",
                                                          broken[0]),
                             planner.problem().program.may_shed
                                 ? ""
                                 : ", or let load be shed at economics.value_of_lost_load"));
}

}  // namespace firmgrid
