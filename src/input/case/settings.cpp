// Reads `solver` and `checks`.
#include <algorithm>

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

constexpr Range within_a_year{0, hours_per_year, true, false, "above 0 and at most 8760"};

const KeysOf<CheckSettings> checks_keys{
    "`[checks]`",
    "The [evidence](evidence.md) that goes with a plan.",
    {{"ac", &CheckSettings::ac, takes::flag(), "", true,
      "The AC check, where lines have impedances"},
     {"tighten", &CheckSettings::tighten, takes::flag(), "", false,
      "Plan again until the AC check of the training days is clean"},
     {"time_order", &CheckSettings::time_order, takes::flag(), "", true,
      "The replay in time order, and outages"},
     {"payback", &CheckSettings::payback, takes::flag(), "", true,
      "Run the same days with nothing built"},
     {"look_ahead_hours", &CheckSettings::look_ahead_hours, takes::number(within_a_year), "h", 36,
      "How far the replay's operator sees. The default rises to 1.5 times a longer "
      "`replan_hours`."},
     {"replan_hours", &CheckSettings::replan_hours, takes::number(within_a_year), "h", 24,
      "How much of each schedule is carried out. The default falls to two thirds of a shorter "
      "`look_ahead_hours`."},
     {"critical_share", &CheckSettings::critical_share, takes::number(positive_share), "", 1,
      "The share of the load to carry through an outage"}}};

namespace {

CheckSettings read_checks(const CaseTable& table, const Network& network) {
  const bool has_flow = network.physics != Physics::copperplate && !network.lines.empty() &&
                        network.has_true_impedances;
  CheckSettings checks = table.read(checks_keys);
  checks.ac = checks.ac && has_flow;
  for (const std::string_view key : {"ac", "tighten"}) {
    if (!table.has(key) || !table.get<bool>(key) || checks.ac) continue;
    fail(table.origin(key), "{} needs {}", table.path(key),
         has_flow ? "checks.ac" : "a network with physics, whose lines have r, x and a base_kv");
  }
  if (!table.has("look_ahead_hours"))
    checks.look_ahead_hours = std::max(checks.look_ahead_hours, 1.5 * checks.replan_hours);
  if (!table.has("replan_hours"))
    checks.replan_hours = std::min(checks.replan_hours, checks.look_ahead_hours * 2 / 3);
  if (checks.replan_hours > checks.look_ahead_hours)
    fail(table.origin("replan_hours"),
         "checks.replan_hours may not be more than checks.look_ahead_hours");
  return checks;
}

}  // namespace

void read_settings(const CaseTable& root, Study& study) {
  study.solver = root.table("solver").read(solver_keys);
  study.checks = read_checks(root.table("checks"), study.network);
}

}  // namespace firmgrid
