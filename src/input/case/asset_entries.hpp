// Finds an asset's table in a parsed case, by any name that a result gives the asset.
#pragma once

#include "base/origin.hpp"
#include "input/case/overrides.hpp"

namespace firmgrid {

/// A name or a bus, as text.
std::string plain_name(toml::node_view<const toml::node> node);

/// The entries of `list` that make the asset. One without a name has its `kind`'s. For `name@bus`,
/// that bus is first given an entry of its own.
std::vector<toml::table*> asset_entries(toml::array& list, const std::string& kind,
                                        const std::string& name, const Origin& asked_at,
                                        const std::function<NetworkNames()>& network);

}  // namespace firmgrid
