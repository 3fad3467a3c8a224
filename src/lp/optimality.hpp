// Checks a solver's answer against the program itself.
#pragma once

#include <optional>

#include "lp/solver.hpp"

namespace firmgrid::lp {

/// The solution with these columns and row duals, if its primal and dual residuals and its relative
/// gap are all within 1e-7. The rest is worked out from them: `bound` is the dual objective, so
/// with the reduced costs of fixed columns it gives a valid cut. Whole columns are relaxed.
std::optional<Solution> checked_optimum(const Program& program, std::vector<double> columns,
                                        std::vector<double> duals);

}  // namespace firmgrid::lp
