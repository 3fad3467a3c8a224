#pragma once

#include <string>

#include "assess/outcome.hpp"

namespace firmgrid {

std::string summary_text(const Outcome& outcome);

}  // namespace firmgrid
