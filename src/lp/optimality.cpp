#include "lp/optimality.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid::lp {
namespace {

/// That of the simplex method.
constexpr double most_residual = 1e-7;
/// What would be 0 at a vertex is only small inside a face.
constexpr double negligible_value = 1e-11;

}  // namespace

std::optional<Solution> checked_optimum(const Program& program, std::vector<double> columns,
                                        std::vector<double> duals) {
  Solution found{.columns = std::move(columns),
                 .activities = std::vector<double>(program.rows()),
                 .duals = std::move(duals),
                 .reduced_costs = program.cost,
                 .objective = program.offset,
                 .bound = program.offset};
  // Each test is written so that a NaN fails it.
  bool holds = true;
  const auto price = [&](double dual, double value, double lower, double upper) {
    holds &= value >= lower - most_residual && value <= upper + most_residual;
    const double side = dual > 0 ? lower : upper;
    const bool bounded = std::abs(side) < far_bound;
    holds &= bounded || std::abs(dual) <= most_residual;
    found.bound += dual * (bounded ? side : value);
  };
  for (int j = 0; j < program.columns(); ++j) {
    double& value = found.columns[j];
    if (std::abs(value) < negligible_value) value = 0;
    value = std::min(std::max(value, program.lower[j]), program.upper[j]);
    found.objective += program.cost[j] * value;
  }
  for (int row = 0; row < program.rows(); ++row) {
    for (int i = program.row_start[row]; i < program.row_start[row + 1]; ++i) {
      found.activities[row] += program.value[i] * found.columns[program.index[i]];
      found.reduced_costs[program.index[i]] -= program.value[i] * found.duals[row];
    }
    price(found.duals[row], found.activities[row], program.row_lower[row], program.row_upper[row]);
  }
  for (int j = 0; j < program.columns(); ++j)
    price(found.reduced_costs[j], found.columns[j], program.lower[j], program.upper[j]);
  holds &=
      std::abs(found.objective - found.bound) / (1 + std::abs(found.objective)) <= most_residual;
  if (!holds) return std::nullopt;
  found.bound = std::min(found.bound, found.objective);
  return found;
}

}  // namespace firmgrid::lp
