#include "bayes/process.hpp"

#include <cmath>

namespace firmgrid::bayes {

Kernel::Value Kernel::at(double distance) const {
  const double rate = 2.0 * order + 1;
  const double s = std::sqrt(rate) * distance;
  const double fall = variance * std::exp(-s);
  switch (order) {
    case 0:
      return {fall, distance > 0 ? fall / distance : 0};
    case 1:
      return {fall * (1 + s), fall * rate};
    case 2:
      return {fall * (1 + s + s * s / 3), fall * rate * (1 + s) / 3};
    default:
      return {fall * (1 + s + s * s * (0.4 + s / 15)), fall * rate * (3 + s * (3 + s)) / 15};
  }
}

Process::Process(Hyperparameters parameters, Matrix points, Vector values)
    : parameters_(std::move(parameters)),
      scaled_(std::move(points)),
      values_(std::move(values)),
      prior_(values_.size(), values_.size()) {
  const Kernel& kernel = parameters_.kernel;
  scaled_.array().colwise() /= kernel.lengths.array();
  for (int j = 0; j < prior_.cols(); ++j) {
    prior_(j, j) = kernel.variance * (1 + jitter);
    for (int i = j + 1; i < prior_.rows(); ++i)
      prior_(i, j) = prior_(j, i) = kernel.at((scaled_.col(i) - scaled_.col(j)).norm()).covariance;
  }
  Matrix observed = prior_;
  observed.diagonal().array() += parameters_.noise;
  factors_.compute(observed);
  weights_ = factors_.solve(Vector(values_.array() - parameters_.mean));
}

Vector Process::covariances(const Vector& point, Matrix* slopes) const {
  const Kernel& kernel = parameters_.kernel;
  const Vector scaled = point.cwiseQuotient(kernel.lengths);
  Vector result(scaled_.cols());
  if (slopes != nullptr) slopes->resize(scaled_.rows(), scaled_.cols());
  for (int i = 0; i < scaled_.cols(); ++i) {
    const Kernel::Value value = kernel.at((scaled - scaled_.col(i)).norm());
    result[i] = value.covariance;
    if (slopes != nullptr)
      slopes->col(i) = value.decay * (scaled_.col(i) - scaled).cwiseQuotient(kernel.lengths);
  }
  return result;
}

Belief Process::at(const Vector& point) const {
  const Vector near = covariances(point);
  return {parameters_.mean + near.dot(weights_),
          std::max(0.0, parameters_.kernel.variance - near.dot(factors_.solve(near)))};
}

// With noise N these are y - N (K + N)^-1 (y - m) and N - N (K + N)^-1 N, which do not cancel when
// the noise is small, as the forms in K do.
Vector Process::means() const { return values_ - parameters_.noise * weights_; }

Matrix Process::covariance() const {
  const Matrix identity = Matrix::Identity(prior_.rows(), prior_.cols());
  return parameters_.noise * (identity - parameters_.noise * factors_.solve(identity));
}

}  // namespace firmgrid::bayes
