// An interior-point method for large programs whose factors stay sparse.
#pragma once

#include <optional>

#include "lp/solver.hpp"

namespace firmgrid::lp {

/// Told of the multiplications that the next iteration will take. True interrupts.
using WorkMonitor = std::function<bool(double multiplications)>;

/// Mehrotra's predictor and corrector with Gondzio's further correctors, on Eigen's sparse LDL' of
/// the regularised augmented system. HiGHS's own method solves that system iteratively, which takes
/// several times as long on the counterpart of operating rules.
///
/// The solution lies inside the optimal face, and has no basis. There is none if the method was
/// interrupted or did not converge, as on a program without an optimum: it proves nothing then.
/// Whole columns are relaxed.
std::optional<Solution> solve_by_interior_point(const Program& program, const WorkMonitor& monitor);

}  // namespace firmgrid::lp
