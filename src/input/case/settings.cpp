// Reads `method`, `solver` and `checks`.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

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

MethodSettings read_method(const CaseTable& root, const CaseContext& context) {
  // The keys of other methods may stand beside those of the chosen one.
  const CaseTable table = root.table("method", {"name",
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

SolverSettings read_solver(const CaseTable& root) {
  const CaseTable table = root.table(
      "solver", {"gap", "time_limit", "threads", "seed", "strategy", "checkpoint_seconds"});
  SolverSettings solver;
  solver.gap = table.number("gap", share_below_one).value_or(solver.gap);
  solver.time_limit_seconds = table.number("time_limit", limit_or_inf).value_or(infinity);
  if (!table.has("threads") || table.find("threads")->value<std::string>() != "all") {
    solver.threads = table.integer("threads", 1, 4096).value_or(0);
  }
  solver.checkpoint_seconds =
      table.number("checkpoint_seconds", limit_or_inf).value_or(solver.checkpoint_seconds);
  solver.seed = table.integer("seed", 0, std::numeric_limits<int>::max()).value_or(0);
  solver.strategy = table.choice<Strategy>("strategy", strategy_names).value_or(solver.strategy);
  return solver;
}

CheckSettings read_checks(const CaseTable& root, const Study& study) {
  const CaseTable table =
      root.table("checks", {"ac", "tighten", "time_order", "payback", "look_ahead_hours",
                            "replan_hours", "critical_share"});
  const Network& network = study.network;
  const bool has_flow = network.physics != Physics::copperplate && !network.lines.empty() &&
                        network.has_true_impedances;
  CheckSettings checks{.ac = table.flag("ac").value_or(true) && has_flow,
                       .tighten = table.flag("tighten").value_or(false),
                       .time_order = table.flag("time_order").value_or(true),
                       .payback = table.flag("payback").value_or(true)};
  for (const std::string_view key : {"ac", "tighten"}) {
    if (!table.flag(key).value_or(false) || checks.ac) continue;
    fail(table.origin(key), "{} needs {}", table.path(key),
         has_flow ? "checks.ac" : "a network with physics, whose lines have r, x and a base_kv");
  }
  constexpr Range within_a_year{0, hours_per_year, true, false, "above 0 and at most 8760"};
  checks.look_ahead_hours =
      table.number("look_ahead_hours", within_a_year)
          .value_or(std::max(checks.look_ahead_hours,
                             1.5 * table.number("replan_hours", within_a_year).value_or(0)));
  checks.replan_hours =
      table.number("replan_hours", within_a_year)
          .value_or(std::min(checks.replan_hours, checks.look_ahead_hours * 2 / 3));
  if (checks.replan_hours > checks.look_ahead_hours)
    fail(table.origin("replan_hours"),
         "checks.replan_hours may not be more than checks.look_ahead_hours");
  checks.critical_share = table.number("critical_share", positive_share).value_or(1);
  return checks;
}

}  // namespace

void read_settings(const CaseTable& root, CaseContext& context) {
  Study& study = context.study;
  study.method = read_method(root, context);
  study.warnings.insert(study.warnings.end(), study.method.ignored.begin(),
                        study.method.ignored.end());
  study.solver = read_solver(root);
  study.checks = read_checks(root, study);
  if (study.method.needs_tuning() && count(study.train) < 2)
    fail(study.method.origin, "\"auto\" cross-validates, so it needs at least two training days");
}

}  // namespace firmgrid
