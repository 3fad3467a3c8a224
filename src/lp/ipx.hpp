// The adapter to IPX, the interior-point solver of HiGHS.
#pragma once

#include <optional>

#include "lp/solver.hpp"

namespace firmgrid::lp {

/// Called often, with the iterations that have begun since its last call. True interrupts.
using IterationMonitor = std::function<bool(int iterations)>;

/// Solves the dual, which suits a large program with many rows. Whole columns are relaxed.
///
/// The solution lies inside the optimal face, has no basis, and has passed `checked_optimum`. There
/// is none if IPX was interrupted or fell short, as on a program without an optimum: that proves
/// nothing.
std::optional<Solution> solve_by_ipx(const Program& program, const IterationMonitor& monitor);

}  // namespace firmgrid::lp
