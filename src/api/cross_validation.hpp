// Judges a method on days that it did not plan on.
#pragma once

#include "assess/comparison.hpp"

namespace firmgrid {

std::vector<UnseenDay> unseen_days(const Outcome& outcome);

struct Validation {
  double promised = 0;  ///< The mean of the folds' own yearly costs.
  std::vector<UnseenDay> days;
  Status status = Status::optimal;  ///< Of the last fold that is not.
};

/// How many blocks the training days are cut into.
int folds_of(const Study& study);

/// Each block of consecutive training days is the test of a plan made on the others. The study's
/// own test days play no part. Throws `InfeasibleError` if some block leaves no feasible plan.
Validation cross_validate(const Study& study, const RunOptions& options);

}  // namespace firmgrid
