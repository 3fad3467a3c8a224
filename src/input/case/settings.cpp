// Reads `solver` and `checks`.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "input/case/sections.hpp"

namespace firmgrid {

const KeysOf<SolverSettings> solver_keys{
    "`[solver]`",
    "",
    {{"gap", &SolverSettings::gap, takes::number(share_below_one), "", 1e-4,
      "Stop once (cost − lower bound) / cost is this small. Below 1e-7 it is taken as 1e-7.",
      Fingerprinted::no},
     {"time_limit", &SolverSettings::time_limit_seconds, takes::number(limit_or_inf), "s", infinity,
      "Of search; see [stopping early](results.md#stopping-early)", Fingerprinted::no},
     {"threads", &SolverSettings::threads, takes::whole(1, 4096) | takes::word("all"), "",
      KeyDefault::told("all cores"), "The answer does not depend on it", Fingerprinted::no},
     {"seed", &SolverSettings::seed, takes::whole(0), "", 0,
      "For whatever is random, such as clustering and HiGHS's tie-breaks"},
     {"strategy", &SolverSettings::strategy, takes::one_of(strategy_names), "", "auto",
      "See [architecture](architecture.md)", Fingerprinted::no},
     {"checkpoint_seconds", &SolverSettings::checkpoint_seconds, takes::number(limit_or_inf), "s",
      30, "Between [checkpoints](cluster.md#checkpoints)", Fingerprinted::no}}};

namespace {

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
  study.solver = root.table("solver", solver_keys).read(solver_keys);
  study.checks = read_checks(root, study);
}

}  // namespace firmgrid
