// A wind farm under Jensen's wake model, as Xie, Wei and Chen (2023) simulate it.
#pragma once

#include <vector>

#include "case/wake.hpp"

namespace firmgrid {

/// The wind as a profile: a lone turbine's output per unit, were it not capped at its rating. It is
/// 0 above the cut-out speed, where every turbine is parked, as none then shelters the next.
double wind_resource(const Farm& farm, double speed);

/// The output of the farm with this many turbines in every row.
double output_of_rows(const Farm& farm, int in_a_row, double resource);

/// The resources at which that output has a kink: where a turbine starts, or reaches its rating.
std::vector<double> output_kinks(const Farm& farm, int in_a_row);

/// The output with the turbines of this capacity spread over the rows as evenly as can be.
double farm_output(const Farm& farm, double capacity, double resource);

}  // namespace firmgrid
