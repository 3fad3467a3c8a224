#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

/// In format 1, each day ends as it began by default. Where there are signs that
/// this matters, plans roughly with its stores carried over, and warns if that is clearly cheaper.
void advise_on_carry_over(Outcome& outcome, const RunOptions& options);

}  // namespace firmgrid
