#pragma once

#include <string>

#include "assess/outcome.hpp"

namespace firmgrid {

/// The summary's part on what the plan guards against, and on what of that is proved. Empty for a
/// method without a worst case.
std::string hedge_text(const Outcome& outcome);

}  // namespace firmgrid
