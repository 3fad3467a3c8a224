#include "bayes/improvement.hpp"

#include <cmath>
#include <numbers>

#include "bayes/sobol.hpp"

namespace firmgrid::bayes {
namespace {

/// Of h(z) = pdf(z) + z cdf(z), the expected improvement of a standard normal on z.
struct Gain {
  double log;
  double slope;  ///< Of the logarithm.
};

Gain gain_at(double z) {
  const double log_pdf = -(z * z + std::log(2 * std::numbers::pi)) / 2;
  if (z > -20) {
    const double cdf = std::erfc(-z / std::numbers::sqrt2) / 2;
    const double gain = std::exp(log_pdf) + z * cdf;
    return {std::log(gain), cdf / gain};
  }
  // The asymptotic series: h = pdf q (1 - 3q + 15q^2 - ...), and cdf = -pdf (1 - q + 3q^2 - ...) /
  // z.
  const double q = 1 / (z * z);
  const double series = 1 - q * (3 - q * (15 - 105 * q));
  return {log_pdf + std::log(q * series), -z * (1 - q * (1 - q * (3 - 15 * q))) / series};
}

}  // namespace

LogImprovement::LogImprovement(const Process& process, const Matrix& values, double noise)
    : process_(process), bests_(values.colwise().minCoeff()) {
  Matrix observed = process.prior();
  observed.diagonal().array() += noise;
  factors_.compute(observed);
  weights_ = factors_.solve(Matrix(values.array() - process.parameters().mean));
}

LogImprovement LogImprovement::plain(const Process& process) {
  return {process, process.values(), process.parameters().noise};
}

LogImprovement LogImprovement::noisy(const Process& process, int samples, std::mt19937_64& random) {
  const double noise = process.parameters().noise;
  if (noise == 0) return plain(process);
  Matrix covariance = process.covariance();
  covariance.diagonal().array() += 1e-7 * noise;
  const Matrix root = covariance.llt().matrixL();
  Matrix values = root * sobol_normals(static_cast<int>(root.rows()), samples, random);
  values.colwise() += process.means();
  return {process, values, 0};
}

double LogImprovement::at(const Vector& point, Vector* gradient) const {
  const Hyperparameters& parameters = process_.parameters();
  Matrix slopes;
  const Vector near = process_.covariances(point, gradient != nullptr ? &slopes : nullptr);
  Vector explained = factors_.matrixL().solve(near);
  // What the jitter leaves at a point observed is not uncertainty.
  const double floor = 1e-3 * jitter * parameters.kernel.variance;
  const double variance =
      std::max(parameters.kernel.variance * (1 - jitter) - explained.squaredNorm(), floor);
  const double spread = std::sqrt(variance);
  const Vector z = ((bests_ - weights_.transpose() * near).array() - parameters.mean) / spread;
  Vector shares(z.size());
  Vector rates(z.size());
  for (int s = 0; s < z.size(); ++s) {
    const Gain gain = gain_at(z[s]);
    shares[s] = gain.log;
    rates[s] = gain.slope;
  }
  const double top = shares.maxCoeff();
  shares = (shares.array() - top).exp();
  const double total = shares.sum();
  if (gradient != nullptr) {
    rates = rates.cwiseProduct(shares) / total;
    factors_.matrixU().solveInPlace(explained);
    const double by_variance = variance > floor ? (1 - rates.dot(z)) / variance : 0;
    *gradient = -slopes * (weights_ * rates / spread + by_variance * explained);
  }
  return std::log(spread * total / static_cast<double>(z.size())) + top;
}

}  // namespace firmgrid::bayes
