// The extensive form: every day in full, in one program.
#pragma once

#include "solve/problem.hpp"

namespace firmgrid {

/// A quadratic cost is a set of tangents, added until it is within the gap. If the search is
/// stopped before it has a plan, the solution is not `feasible`.
Solution solve_extensive(const Problem& problem, const SolveOptions& options);

/// The extensive form with names, and with the objective times `weight`. Each quadratic cost has
/// `tangents` of them.
lp::Program named_extensive_form(const Problem& problem, double weight, int tangents);

/// Appends the problem's sides to a program whose first columns are its first stage.
void write_side_constraints(lp::Program& program, const Problem& problem, bool named = false);

/// For a large program that is written from now on: whether to give it up, since it could not be
/// started on within the time limit. Keeps a reference.
std::function<bool()> too_late_to_write(const SolveOptions& options);

}  // namespace firmgrid
