#include "bayes/descent.hpp"

#include <nlopt.h>

#include <cmath>
#include <memory>

#include "base/basics.hpp"

namespace firmgrid::bayes {
namespace {

struct Descent {
  const Smooth& function;
  const Region& region;
  Vector best;
  double least = infinity;
  Vector gradient;
};

double call_function(unsigned size, const double* x, double* gradient, void* data) {
  Descent& descent = *static_cast<Descent*>(data);
  const Vector point = Eigen::Map<const Vector>(x, size);
  double value = descent.function(point, descent.gradient);
  if (!std::isfinite(value) || !descent.gradient.allFinite()) {
    value = 1e30;
    descent.gradient.setZero(size);
  }
  const Region& region = descent.region;
  if (value < descent.least &&
      (region.weights.size() == 0 || region.weights.dot(point) <= region.capacity + 1e-6)) {
    descent.least = value;
    descent.best = point;
  }
  if (gradient != nullptr) Eigen::Map<Vector>(gradient, size) = descent.gradient;
  return value;
}

double call_limit(unsigned size, const double* x, double* gradient, void* data) {
  const Region& region = static_cast<Descent*>(data)->region;
  if (gradient != nullptr) Eigen::Map<Vector>(gradient, size) = region.weights;
  return region.weights.dot(Eigen::Map<const Vector>(x, size)) - region.capacity;
}

}  // namespace

double descend(const Smooth& function, const Region& region, Vector& point, int most_evaluations,
               double tolerance) {
  point = point.cwiseMax(region.lower).cwiseMin(region.upper);
  Descent descent{function, region, point};
  const bool limited = region.weights.size() > 0;
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> solver(
      nlopt_create(limited ? NLOPT_LD_SLSQP : NLOPT_LD_LBFGS, point.size()), nlopt_destroy);
  nlopt_set_min_objective(solver.get(), call_function, &descent);
  nlopt_set_lower_bounds(solver.get(), region.lower.data());
  nlopt_set_upper_bounds(solver.get(), region.upper.data());
  if (limited) nlopt_add_inequality_constraint(solver.get(), call_limit, &descent, 1e-8);
  nlopt_set_maxeval(solver.get(), most_evaluations);
  nlopt_set_ftol_abs(solver.get(), tolerance);
  nlopt_set_vector_storage(solver.get(), 10);
  // However it ends, even on rounding, the best point that it met is the answer.
  double ignored = 0;
  nlopt_optimize(solver.get(), point.data(), &ignored);
  point = descent.best;
  return descent.least;
}

}  // namespace firmgrid::bayes
