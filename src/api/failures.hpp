// Turns a search without an answer into an error that says what to change.
#pragma once

#include "methods/posed.hpp"

namespace firmgrid {

[[noreturn]] void fail_unbounded(const Study& study, const DayProgram& program);
[[noreturn]] void fail_infeasible(Posed& posed, const Planned& planned,
                                  const SolveOptions& solving);

}  // namespace firmgrid
