// The summary's parts on wakes and stress days. Each is empty for a case without them.
#pragma once

#include <string>

#include "assess/outcome.hpp"

namespace firmgrid {

std::string wake_text(const Outcome& outcome);
std::string stress_text(const Outcome& outcome);

}  // namespace firmgrid
