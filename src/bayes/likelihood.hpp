// Fits a process by maximum likelihood, to points in the unit cube with values of about size 1.
#pragma once

#include <optional>

#include "bayes/process.hpp"

namespace firmgrid::bayes {

struct FitTerms {
  std::optional<double> noise;  ///< A variance. Absent, it is fitted too.
  bool one_length = false;      ///< Rather than one for each dimension.
};

/// Minus the log likelihood, at the best mean, which it sets. `gradient` is by the logarithms of
/// the variance, the noise, and each length.
double misfit(Hyperparameters& parameters, const Matrix& points, const Vector& values,
              Vector& gradient);

/// From `start`, and at its smoothness.
Hyperparameters refit(const Hyperparameters& start, const Matrix& points, const Vector& values,
                      const FitTerms& terms);

/// Tries every smoothness, from `start` and from afar.
Hyperparameters fit_afresh(const std::optional<Hyperparameters>& start, const Matrix& points,
                           const Vector& values, const FitTerms& terms);

}  // namespace firmgrid::bayes
