#pragma once

#include <random>

#include "bayes/process.hpp"

namespace firmgrid::bayes {

/// Sobol points in the open unit cube, as columns, under a random digital shift.
Matrix sobol_points(int dimensions, int points, std::mt19937_64& random);

/// The same, as standard normal variates.
Matrix sobol_normals(int dimensions, int points, std::mt19937_64& random);

}  // namespace firmgrid::bayes
