#include "bayes/likelihood.hpp"

#include <cmath>
#include <numbers>

#include "base/basics.hpp"
#include "bayes/descent.hpp"

namespace firmgrid::bayes {
namespace {

// A cost that is nearly quadratic is fitted by long lengths and a large variance.
constexpr std::pair variance_range{1e-2, 1e4};
constexpr std::pair noise_range{1e-9, 2.0};
constexpr std::pair length_range{0.02, 30.0};

std::pair<double, Hyperparameters> fit_from(Hyperparameters parameters, const Matrix& points,
                                            const Vector& values, const FitTerms& terms,
                                            int effort) {
  const auto lengths = terms.one_length ? 1 : points.rows();
  Region region{Vector::Constant(2 + lengths, length_range.first),
                Vector::Constant(2 + lengths, length_range.second)};
  region.lower.head(2) << variance_range.first, noise_range.first;
  region.upper.head(2) << variance_range.second, noise_range.second;
  region = {region.lower.array().log(), region.upper.array().log()};
  Vector logs(2 + lengths);
  logs << parameters.kernel.variance, std::max(parameters.noise, noise_range.first),
      parameters.kernel.lengths.head(lengths);
  logs = logs.array().log();

  Vector by_each;
  const Smooth function = [&](const Vector& at, Vector& gradient) {
    parameters.kernel.variance = std::exp(at[0]);
    parameters.noise = terms.noise.value_or(std::exp(at[1]));
    for (int d = 0; d < points.rows(); ++d)
      parameters.kernel.lengths[d] = std::exp(at[terms.one_length ? 2 : 2 + d]);
    const double value = misfit(parameters, points, values, by_each);
    gradient = by_each.head(at.size());
    if (terms.noise) gradient[1] = 0;
    if (terms.one_length) gradient[2] = by_each.tail(points.rows()).sum();
    return value;
  };
  descend(function, region, logs, effort, 1e-2);
  Vector ignored;
  const double value = function(logs, ignored);
  return {value, std::move(parameters)};
}

}  // namespace

double misfit(Hyperparameters& parameters, const Matrix& points, const Vector& values,
              Vector& gradient) {
  const Kernel& kernel = parameters.kernel;
  const auto n = values.size();
  const Matrix scaled = points.array().colwise() / kernel.lengths.array();
  Matrix prior(n, n);  // Below the diagonal; above it are the decays.
  for (int j = 0; j < n; ++j) {
    prior(j, j) = kernel.variance * (1 + jitter) + parameters.noise;
    for (int i = j + 1; i < n; ++i) {
      const Kernel::Value value = kernel.at((scaled.col(i) - scaled.col(j)).norm());
      prior(i, j) = value.covariance;
      prior(j, i) = value.decay;
    }
  }
  gradient.setZero(2 + points.rows());
  const Eigen::LLT<Matrix> factors(prior);
  if (factors.info() != Eigen::Success) return infinity;
  const Matrix inverse = factors.solve(Matrix::Identity(n, n));
  const Vector by_ones = factors.solve(Vector(Vector::Ones(n)));
  parameters.mean = by_ones.dot(values) / by_ones.sum();
  const Vector residuals = values.array() - parameters.mean;
  const Vector weights = factors.solve(residuals);

  // The derivative is half the trace of (K^-1 - w w') dK.
  for (int j = 0; j < n; ++j) {
    const double own = (inverse(j, j) - weights[j] * weights[j]) / 2;
    gradient[0] += own * kernel.variance * (1 + jitter);
    gradient[1] += own * parameters.noise;
    for (int i = j + 1; i < n; ++i) {
      const double pair = inverse(i, j) - weights[i] * weights[j];
      gradient[0] += pair * prior(i, j);
      for (int d = 0; d < points.rows(); ++d)
        gradient[2 + d] +=
            pair * prior(j, i) * (scaled(d, i) - scaled(d, j)) * (scaled(d, i) - scaled(d, j));
    }
  }
  return (residuals.dot(weights) + static_cast<double>(n) * std::log(2 * std::numbers::pi)) / 2 +
         factors.matrixLLT().diagonal().array().log().sum();
}

Hyperparameters refit(const Hyperparameters& start, const Matrix& points, const Vector& values,
                      const FitTerms& terms) {
  return fit_from(start, points, values, terms, 10).second;
}

Hyperparameters fit_afresh(const std::optional<Hyperparameters>& start, const Matrix& points,
                           const Vector& values, const FitTerms& terms) {
  const Hyperparameters plain{
      {2, 1, Vector::Constant(points.rows(), 0.3 * std::sqrt(points.rows()))}, 0, 0.1};
  auto best = fit_from(plain, points, values, terms, 40);
  const Hyperparameters base = start.value_or(best.second);
  for (int order = 0; order <= 3; ++order) {
    Hyperparameters other = base;
    other.kernel.order = order;
    if (auto fitted = fit_from(other, points, values, terms, 20); fitted.first < best.first)
      best = std::move(fitted);
  }
  return best.second;
}

}  // namespace firmgrid::bayes
