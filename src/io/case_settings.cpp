// Reads `method` and `solver`.
#include <algorithm>
#include <array>
#include <limits>

#include "io/case_sections.hpp"

namespace firmgrid {
namespace {

void read_wasserstein(const CaseTable& table, MethodSettings& method) {
  constexpr Range inside{0, 1, true, true, "above 0 and below 1"};
  constexpr std::array<std::string_view, 2> supports{"bounded", "unbounded"};
  method.radius = table.number("radius", not_negative);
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

MethodSettings read_method(const CaseTable& root) {
  // The keys of other methods may stand beside those of the chosen one.
  const CaseTable table = root.table(
      "method", {"name", "cvar_weight", "cvar_alpha", "set", "budget", "radius", "confidence",
                 "support", "proof_effort", "memory", "whole_load_shedding", "charge_switch",
                 "epsilon", "load_base", "stress_lipschitz", "lipschitz_time_limit"});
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
  method.budget = table.number("budget", limit_or_inf).value_or(infinity);
  method.proof_effort = table.number("proof_effort", limit_or_inf).value_or(1);
  method.memory = table.integer("memory", 0, method.memory).value_or(method.memory);
  method.whole_load_shedding = table.flag("whole_load_shedding").value_or(false);
  method.charge_switch = table.flag("charge_switch").value_or(false);
  method.epsilon = table.number("epsilon", not_negative).value_or(0.05);
  method.load_base = table.number("load_base", not_negative);
  method.stress_lipschitz = table.number("stress_lipschitz", not_negative);
  method.lipschitz_seconds = table.number("lipschitz_time_limit", limit_or_inf).value_or(10);
  read_wasserstein(table, method);
  return method;
}

SolverSettings read_solver(const CaseTable& root) {
  const CaseTable table =
      root.table("solver", {"gap", "time_limit", "threads", "seed", "strategy"});
  SolverSettings solver;
  solver.gap = table.number("gap", share_below_one).value_or(solver.gap);
  solver.time_limit_seconds = table.number("time_limit", limit_or_inf).value_or(infinity);
  if (!table.has("threads") || table.find("threads")->value<std::string>() != "all") {
    solver.threads = table.integer("threads", 1, 4096).value_or(0);
  }
  solver.seed = table.integer("seed", 0, std::numeric_limits<int>::max()).value_or(0);
  solver.strategy = table.choice<Strategy>("strategy", strategy_names).value_or(solver.strategy);
  return solver;
}

}  // namespace

void read_settings(const CaseTable& root, Study& study) {
  study.method = read_method(root);
  study.solver = read_solver(root);
}

}  // namespace firmgrid
