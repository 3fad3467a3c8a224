#pragma once

#include <random>

#include "bayes/process.hpp"

namespace firmgrid::bayes {

/// The logarithm of the expected improvement, for a minimum. In that form it keeps a slope far from
/// any promise (Ament et al., 2023).
class LogImprovement {
 public:
  /// Noisy expected improvement (Letham et al., 2019): the mean, over Sobol samples of the true
  /// values at the points observed, of the improvement on each sample's best. Keeps a reference.
  static LogImprovement noisy(const Process& process, int samples, std::mt19937_64& random);
  /// On the least value observed, noise and all.
  static LogImprovement plain(const Process& process);

  double at(const Vector& point, Vector* gradient = nullptr) const;

 private:
  /// Each column of `values` is taken as observed with this noise.
  LogImprovement(const Process& process, const Matrix& values, double noise);

  const Process& process_;
  Eigen::LLT<Matrix> factors_;
  Matrix weights_;  ///< A column for each sample.
  Vector bests_;
};

}  // namespace firmgrid::bayes
