#pragma once

#include <toml++/toml.h>

#include <string>

namespace firmgrid {

/// Applies `KEY=VALUE` to a parsed case. An asset is addressed by name (`storage.battery.hours`), a
/// line by its buses (`line.1-2.rating`), and a value that is not TOML is taken as text.
void apply_override(toml::table& root, const std::string& assignment);

}  // namespace firmgrid
