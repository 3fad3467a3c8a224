#pragma once

#include <toml++/toml.h>

#include <functional>
#include <string>
#include <vector>

namespace firmgrid {

/// What only the case's network can tell.
struct NetworkNames {
  std::vector<std::string> buses;   ///< Those that "all" stands for.
  std::vector<std::string> assets;  ///< Those that its file brings.
};

/// Applies `KEY=VALUE` to a parsed case. An asset is addressed by name (`storage.battery.hours`), a
/// line by its buses (`line.1-2.rating`), and a value that is not TOML is taken as text.
void apply_override(toml::table& root, const std::string& assignment,
                    const std::function<NetworkNames()>& network = {});

/// Those of assets last, so that `network` is asked only once the network is settled.
void apply_overrides(toml::table& root, const std::vector<std::string>& assignments,
                     const std::function<NetworkNames()>& network);

}  // namespace firmgrid
