#include "methods/moment/rule_report.hpp"

#include <cmath>

#include "methods/moment/rule_check.hpp"
#include "methods/moment/rules_file.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

std::string rules_text(const RuleCheck& check, int memory, double investment) {
  std::string text = fmt::format(
      "\nOperating rules, which see each step and {} before it\n"
      "  {} were run on {} random and {} corner deviations: {}.\n"
      "  With them a year costs {} on average, and {} at the worst of those.\n",
      memory == 0 ? "nothing" : counted(memory, "step"), check.saved ? "The saved rules" : "They",
      figure(check.samples), figure(check.corners),
      check.violations == 0 ? "none broke a limit" : figure(check.violations) + " broke a limit",
      figure(investment + check.mean_cost), figure(investment + check.worst_cost));
  for (const std::string& limit : check.broken) text += "  " + limit + "\n";
  return text +
         "  The other tables run each day with foresight; the risk premium is what rules add.\n";
}

}  // namespace

void report_rules(Outcome& outcome, const RuleModel& model, const ParametersOf& given,
                  const Rules& rules, const std::optional<std::vector<DayRules>>& saved) {
  const Study& study = *outcome.study;
  RuleCheck check = check_rules(study, model, given, saved ? *saved : rules.days);
  check.saved = saved.has_value();
  Findings& findings = outcome.findings;
  findings.checks["rule_check"] = {
      {"saved_rules", check.saved},     {"samples", check.samples},
      {"corners", check.corners},       {"mean_cost", check.mean_cost},
      {"worst_cost", check.worst_cost}, {"violations", check.violations},
      {"broken_limits", check.broken}};
  if (!std::isfinite(rules.cost)) {
    findings.broken_limits.emplace_back(
        "no rules keep every limit at every deviation; the cost is only that of the days "
        "themselves");
  }
  findings.appendix = "\"rules\": " + rules_json(study, model, rules);
  findings.text = rules_text(check, rules.memory, outcome.cost.investment);
}

std::string explain_missing_rules(const Study& study, const RuleModel& model,
                                  const ParametersOf& tried, bool largest, const Rules& closest) {
  const auto broken = broken_by_rules(study, model, tried, closest.days);
  const std::string fault =
      broken.empty() ? ""
                     : fmt::format("With {}, the closest rules fail: {}.\n",
                                   largest ? "everything built" : "the last plan tried", broken[0]);
  return located(
      {study.file},
      fmt::format(
          "no feasible plan: the days can be served, but no rules keep every "
          "limit at every deviation.\n"
          "{}Allow more to be built, lower method.budget{}.",
          fault,
          model.program.may_shed ? "" : ", or let load be shed at economics.value_of_lost_load"));
}

}  // namespace firmgrid
