#pragma once

#include "day/cut.hpp"
#include "day/working_day.hpp"

namespace firmgrid {

/// The Lagrangian bound on the goal from the day's duals y, as a function of the parameters x:
///
///     sum over rows  y * bound(x)  +  sum over variables  min over [l(x), u(x)] of (d v + f(v))
///
/// with d the reduced cost and f the variable's curve. It takes in every variable, present or not,
/// and the true curves, so it holds for all parameters however roughly the day was solved.
/// There is one cut for each part of the day.
std::vector<Cut> dual_bound(const WorkingDay& day, const Goal& goal);

/// The same bound's derivative by each input that is not a price.
std::vector<double> input_slopes(const WorkingDay& day, const Goal& goal);

/// By how much the day's values miss that minimum on the curves: what the chords have cost.
double curve_gap(const WorkingDay& day, const Goal& goal);

}  // namespace firmgrid
