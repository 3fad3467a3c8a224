#pragma once

#include <functional>

#include "solve/first_stage.hpp"

namespace firmgrid {

/// Problem (B.4) of the paper: the largest nodal price at a plant's bus, over the optimality
/// conditions of a stress day, as a mixed-integer program. Raises `slope` to the largest that it
/// finds, and returns whether it has proved that none is larger.
///
/// The paper bounds the duals by a guessed big M, which proves nothing. Here the duals and the
/// day's objective are scaled together into [-1, 1], which loses no solution, and the program asks
/// whether price - slope * scale can be positive.
///
/// Each bound may lie anywhere in its range over the sizes and over the series up to their `peaks`,
/// whatever the others do, but the plant's own is at least a thousandth of the peak demand.
bool prove_slope(const DayProgram& program, const Box& sizes, const Inputs& peaks, int plant,
                 double& slope, const std::function<double()>& seconds_left);

}  // namespace firmgrid
