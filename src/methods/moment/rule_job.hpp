// One day's rules, as a job for any thread or rank.
#pragma once

#include "cluster/share.hpp"
#include "methods/moment/rule_solver.hpp"

namespace firmgrid {

/// A day, and its last rules.
struct RuleTask {
  RuleDay day;
  Parameters parameters;
  Parameters latest_at;
  int memory = none;
  DayAnswer latest;
  DayAnswer answer{.interrupted = true};  ///< To the job in hand.
  Work work;                              ///< Likewise.
};

struct RuleJob {
  using Task = RuleTask;
  enum class Wanted {
    rules,  ///< The best of this memory, with whole switches.
    cut,    ///< One that holds for rules of full memory.
  };

  RuleTables tables;
  bool keeps_basis = false;  ///< Whole units move too far for the last basis to help.
  Wanted wanted = Wanted::rules;
  int memory = 0;
  int full_memory = 0;
  double gap = 0;

  void operator()(Task& task, DaySolver& solver, const Stop& stop) const;
};

}  // namespace firmgrid
