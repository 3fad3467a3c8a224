// A Gaussian process with a constant mean and a Matern kernel (Rasmussen and Williams, 2006).
#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Core>

namespace firmgrid::bayes {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

struct Kernel {
  int order = 2;  ///< The smoothness is this plus a half: from 0 to 3.
  double variance = 1;
  Vector lengths;

  /// Between points this many lengths apart. `decay` is minus its derivative over the distance.
  struct Value {
    double covariance;
    double decay;
  };
  [[nodiscard]] Value at(double distance) const;
};

struct Hyperparameters {
  Kernel kernel;
  double mean = 0;
  double noise = 0;  ///< A variance.
};

/// Of the kernel's variance: what is added to its diagonal, so that it can always be factored.
inline constexpr double jitter = 1e-9;

struct Belief {
  double mean = 0;
  double variance = 0;  ///< Of the function, without the noise.
};

class Process {
 public:
  /// A point is a column.
  Process(Hyperparameters parameters, Matrix points, Vector values);

  [[nodiscard]] Belief at(const Vector& point) const;
  /// The posterior of the function at the points observed.
  [[nodiscard]] Vector means() const;
  [[nodiscard]] Matrix covariance() const;

  [[nodiscard]] const Hyperparameters& parameters() const { return parameters_; }
  [[nodiscard]] const Vector& values() const { return values_; }
  /// Among the points observed, with the jitter and without the noise.
  [[nodiscard]] const Matrix& prior() const { return prior_; }
  /// With the observed points. `slopes`, if given, has its derivatives: a column for each of them.
  [[nodiscard]] Vector covariances(const Vector& point, Matrix* slopes = nullptr) const;

 private:
  Hyperparameters parameters_;
  Matrix scaled_;  ///< The points, in lengths.
  Vector values_;
  Matrix prior_;
  Eigen::LLT<Matrix> factors_;
  Vector weights_;
};

}  // namespace firmgrid::bayes
