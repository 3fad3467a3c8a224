#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

/// A case of format 1 ends each day as it began without having asked to. Where there are signs that
/// this matters, plans roughly with its stores carried over, and warns if that is clearly cheaper.
void advise_on_carry_over(Outcome& outcome, const RunOptions& options);

}  // namespace firmgrid
