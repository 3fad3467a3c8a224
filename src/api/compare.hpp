#pragma once

#include "assess/comparison.hpp"

namespace firmgrid {

/// Plans by each of the `methods`, or by every one that applies, and judges all on the test days or
/// else by cross-validation.
ComparisonTable run_comparison(const std::shared_ptr<const Study>& study,
                               const std::vector<std::string>& methods, const RunOptions& options);

}  // namespace firmgrid
