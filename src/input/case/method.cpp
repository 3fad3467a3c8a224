// Reads `method`, and checks that it goes with the objective and the limits.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "input/case/reader.hpp"
#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

bool is_auto(const CaseTable& table, std::string_view key) {
  return table.has(key) && table.find(key)->value<std::string>() == "auto";
}

void read_wasserstein(const CaseTable& table, MethodSettings& method) {
  constexpr Range inside{0, 1, true, true, "above 0 and below 1"};
  constexpr std::array<std::string_view, 2> supports{"bounded", "unbounded"};
  // Until it is chosen, any radius will do to check the case.
  method.radius = is_auto(table, "radius") ? 0 : table.number("radius", not_negative);
  method.confidence = table.number("confidence", inside);
  method.support = table.choice<Support>("support", supports).value_or(Support::bounded);
  if (method.name != Method::wasserstein) return;
  if (!method.radius && !method.confidence) {
    fail(method.origin, "wasserstein needs method.radius or method.confidence, such as 0.05");
  }
  if (!method.radius || !method.confidence) return;
  // An override cannot remove a key, so one given that way replaces the file's other one.
  const bool radius_set = table.origin("radius").line == 0;
  if (radius_set == (table.origin("confidence").line == 0)) {
    fail(table.origin("radius"), "give method.radius or method.confidence, not both");
  }
  (radius_set ? method.confidence : method.radius).reset();
}

/// The keys of `[method]` that the chosen method reads, but for its name.
std::vector<std::string_view> keys_read_by(const MethodSettings& method) {
  switch (method.name) {
    case Method::stochastic:
      return {"cvar_weight", "cvar_alpha"};
    case Method::robust:
      if (method.takes_worst_day()) return {"set"};
      return {"set", "budget", "proof_effort"};
    case Method::wasserstein:
      return {"radius", "confidence", "support", "proof_effort"};
    case Method::moment:
      return {"budget", "memory", "whole_load_shedding", "charge_switch"};
    case Method::endogenous:
      return {"epsilon", "load_base", "stress_lipschitz", "lipschitz_time_limit"};
    case Method::bayesian:
      return {"algorithm", "simulator", "sampling",   "evaluations", "days_per_evaluation",
              "start",     "noise",     "noise_rate", "command",     "command_time_limit",
              "journal",   "resume"};
    default:
      return {};
  }
}

Warnings ignored_keys(const CaseTable& table, const MethodSettings& method) {
  const std::vector<std::string_view> read = keys_read_by(method);
  std::vector<std::string> ignored;
  for (const auto& [key, value] : *table.node().as_table()) {
    if (key != "name" && std::ranges::count(read, key.str()) == 0) ignored.emplace_back(key.str());
  }
  if (!ignored.empty()) {
    return {
        located(table.origin(ignored[0]),
                fmt::format("the {} method{} ignores method.{}", name_of(method.name, method_names),
                            method.takes_worst_day() ? ", with set = \"days\"," : "",
                            fmt::join(ignored, ", method.")))};
  }
  if (table.has("cvar_alpha") && !table.has("cvar_weight"))
    return {located(table.origin("cvar_alpha"),
                    "method.cvar_alpha is ignored without method.cvar_weight")};
  return {};
}

MethodSettings read_method(const CaseTable& given, const CaseContext& context) {
  // The keys of other methods may stand beside those of the chosen one.
  const CaseTable table = given.with_keys({"name",
                                           "cvar_weight",
                                           "cvar_alpha",
                                           "set",
                                           "budget",
                                           "radius",
                                           "confidence",
                                           "support",
                                           "proof_effort",
                                           "memory",
                                           "whole_load_shedding",
                                           "charge_switch",
                                           "epsilon",
                                           "load_base",
                                           "stress_lipschitz",
                                           "lipschitz_time_limit",
                                           "algorithm",
                                           "simulator",
                                           "sampling",
                                           "evaluations",
                                           "days_per_evaluation",
                                           "start",
                                           "noise",
                                           "noise_rate",
                                           "command",
                                           "command_time_limit",
                                           "journal",
                                           "resume"});
  MethodSettings method;
  method.name = table.choice<Method>("name", method_names).value_or(Method::stochastic);
  method.cvar_weight = table.number("cvar_weight", share).value_or(0);
  method.cvar_alpha = table.number("cvar_alpha", share_below_one).value_or(0);
  if (method.name == Method::stochastic && method.cvar_weight > 0 && !table.has("cvar_alpha")) {
    fail(table.origin("cvar_weight"),
         "method.cvar_weight needs method.cvar_alpha, such as 0.95 for the worst 5% of days");
  }
  constexpr std::array<std::string_view, 2> sets{"days", "box"};
  method.origin = table.origin("name");
  method.set = table.choice<RobustSet>("set", sets).value_or(RobustSet::days);
  method.budget =
      is_auto(table, "budget") ? 1 : table.number("budget", limit_or_inf).value_or(infinity);
  method.proof_effort = table.number("proof_effort", limit_or_inf).value_or(1);
  method.memory = table.integer("memory", 0, method.memory).value_or(method.memory);
  method.whole_load_shedding = table.flag("whole_load_shedding").value_or(false);
  method.charge_switch = table.flag("charge_switch").value_or(false);
  method.epsilon = table.number("epsilon", not_negative).value_or(0.05);
  method.load_base = table.number("load_base", not_negative);
  method.stress_lipschitz = table.number("stress_lipschitz", not_negative);
  method.lipschitz_seconds = table.number("lipschitz_time_limit", limit_or_inf).value_or(10);
  method.bayesian = read_bayesian(table, context);
  read_wasserstein(table, method);
  method.tunes_radius = method.radius && is_auto(table, "radius");
  method.tunes_budget = is_auto(table, "budget");
  method.ignored = ignored_keys(table, method);
  return method;
}

/// A quota on a year is a quota on the mean day, which only a method that takes the mean has.
bool takes_the_mean(const MethodSettings& method) {
  return method.name == Method::deterministic || method.name == Method::endogenous ||
         (method.name == Method::stochastic && method.cvar_weight == 0);
}

void check_quotas(const Study& study) {
  for (const LimitName name : quota_names) {
    const PlanLimit& limit = study.limits[name];
    if (!limit.is_set() || study.limits.each_day || takes_the_mean(study.method)) continue;
    fail(limit.origin,
         "limits.{} is on the mean over the training days, which {} does not plan for; set "
         "limits.each_day = true to hold it on every day{}",
         name_of(name, limit_names),
         study.method.name == Method::stochastic ? "a cvar_weight"
                                                 : name_of(study.method.name, method_names),
         study.method.name == Method::stochastic || study.method.takes_worst_day()
             ? ""
             : " and deviation");
  }
}

/// The search knows one cost, and can only keep to limits that it can check without simulating.
void check_bayesian(const Study& study, const Section& objective) {
  if (study.objective != Objective::total)
    fail(objective.origin("minimize"), "the bayesian method minimises only the total cost");
  for (int i = 1; i < count(limit_names); ++i) {
    const PlanLimit& limit = study.limits[static_cast<LimitName>(i)];
    if (limit.is_set())
      fail(limit.origin,
           "the bayesian method keeps to limits.budget alone, not to limits.{}; put a price on it "
           "instead",
           limit_names.at(i));
  }
  if (!study.value_of_lost_load && study.method.bayesian.simulator != SimulatorKind::program) {
    fail(study.method.origin,
         "the bayesian method tries plans that cannot serve every day, so it needs "
         "economics.value_of_lost_load");
  }
}

void read_method_section(const Section& section, Study& study) {
  const auto& table = dynamic_cast<const CaseTable&>(section);
  study.method = read_method(table, table.context());
  study.warnings.insert(study.warnings.end(), study.method.ignored.begin(),
                        study.method.ignored.end());
  study.limits.each_day = study.method.name == Method::robust;  // Unless the case says.
  if (study.method.needs_tuning() && count(study.train) < 2)
    fail(study.method.origin, "\"auto\" cross-validates, so it needs at least two training days");
}

void check_method(const Section& root, Study& study) {
  if (study.method.name == Method::bayesian) check_bayesian(study, *root.section("objective"));
  check_quotas(study);
}

}  // namespace

const MethodSection& method_section() {
  static const MethodSection section{{}, read_method_section, check_method};
  return section;
}

}  // namespace firmgrid
