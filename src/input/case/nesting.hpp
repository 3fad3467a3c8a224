#pragma once

#include "base/origin.hpp"

namespace firmgrid {

/// Refuses TOML whose dotted keys, lists and tables together nest deeper than a recursive reader
/// could follow. The text starts at `origin`, `depth` levels down.
void check_toml_nesting(std::string_view text, Origin origin, int depth = 0);

/// A `KEY=VALUE` argument as an origin, cut short if it would bury the message.
Origin argument_origin(std::string_view option, std::string_view argument);

/// The same check, of such an argument.
void check_argument_nesting(std::string_view option, std::string_view argument);

}  // namespace firmgrid
