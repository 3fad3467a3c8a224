// Turns a search without an answer into an error that says what to change.
#pragma once

#include "planning/planning_model.hpp"

namespace firmgrid {

[[noreturn]] void fail_unbounded(const Study& study, const DayProgram& program);
[[noreturn]] void fail_infeasible(PlanningModel& planning, const Planned& planned,
                                  const SolveOptions& solving);

}  // namespace firmgrid
