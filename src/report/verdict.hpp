// A plan in a few words.
#pragma once

#include <string>

#include "assess/outcome.hpp"

namespace firmgrid {

/// "stochastic, on 730 training days".
std::string method_in_words(const Outcome& outcome);
/// What it costs, and what is proved of that. One or two lines.
std::string verdict(const Outcome& outcome);
/// "wind 62 MW, battery 4 MW and 16 MWh".
std::string built_in_words(const Outcome& outcome);

}  // namespace firmgrid
