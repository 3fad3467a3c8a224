// Puts into words why days cannot be served.
#pragma once

#include <string>
#include <vector>

#include "cluster/workers.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// In the program's units, the least shed, violation or overlap that is more than rounding.
inline constexpr double noticeable = 5e-6;

/// The rows that a day's dispatch violates, worst first, each with its step and amount.
std::vector<WorkingRow> broken_rows(const WorkingDay& day);
std::vector<std::string> describe_violations(const Study& study, const DayProgram& program,
                                             const std::vector<WorkingRow>& broken);

/// For a problem without a feasible plan: finds the plan that comes closest, and says on which day,
/// at which step and at which bus or limit it fails, and by how much.
std::string explain_infeasibility(const Study& study, const Problem& problem, Workers& workers,
                                  const SolveOptions& options);

}  // namespace firmgrid
