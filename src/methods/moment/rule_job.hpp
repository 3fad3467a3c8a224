// One day's rules, as a job for any thread or rank.
#pragma once

#include "cluster/share.hpp"
#include "methods/moment/rule_solver.hpp"

namespace firmgrid {

/// A day, and its last rules.
struct RuleTask {
  RuleDay day;
  Sizes sizes;
  int memory = none;
  DayAnswer latest;
  DayAnswer answer{.interrupted = true};  ///< To the job in hand.
};

struct RuleJob {
  using Task = RuleTask;
  enum class Wanted {
    rules,  ///< The best of this memory, with whole switches.
    cut,    ///< One that holds for rules of full memory.
  };

  RuleTables tables;
  FirstStage first_stage;
  Sizes sizes;
  Wanted wanted = Wanted::rules;
  int memory = 0;
  int full_memory = 0;
  double gap = 0;

  void operator()(Task& task, DaySolver& solver, const Stop& stop) const;
};

inline auto members(RuleRow& v) {
  return std::tie(v.entries, v.bound, v.step, v.limit, v.equation, v.lazy, v.bounds, v.switch_index,
                  v.switched);
}
inline auto members(RuleLimit& v) { return std::tie(v.name, v.unit, v.scale); }
inline auto members(RuleTables& v) {
  return std::tie(v.budget, v.kinds, v.prices, v.rows, v.limits, v.switches, v.curve_error);
}
inline auto members(Rule& v) { return std::tie(v.constant, v.terms); }
inline auto members(DayRules& v) { return std::tie(v.day, v.deviations, v.rules, v.switches); }
inline auto members(DayAnswer& v) {
  return std::tie(v.interrupted, v.cost, v.rules, v.cut, v.centre);
}
inline auto members(RuleDay& v) {
  return std::tie(v.day, v.needed_rows, v.shed_lives, v.basis.columns, v.basis.rows);
}
inline auto members(RuleTask& v) { return std::tie(v.day, v.sizes, v.memory, v.latest, v.answer); }
inline auto members(RuleJob& v) {
  return std::tie(v.tables, v.first_stage, v.sizes, v.wanted, v.memory, v.full_memory, v.gap);
}

}  // namespace firmgrid
