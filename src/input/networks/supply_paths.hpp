// What every format does about its reference buses, and about buses that none of them reaches.
#pragma once

#include "input/networks/network_file.hpp"

namespace firmgrid {

/// The first becomes the slack bus, and the others are tied to it.
void add_reference(NetworkFile& network, int bus, double voltage, double degrees,
                   const Origin& origin);

/// Leaves out the buses that no line joins to one of `anchors`, with their lines. Nothing else may
/// stand at them. Returns the new index of each old bus, or `none`.
std::vector<int> keep_joined_to(NetworkFile& network, const std::vector<int>& anchors);

/// Leaves out islands with no load and no generator, unless they hold one of the `spared` buses.
void drop_empty_islands(NetworkFile& network, const std::set<std::string>& spared,
                        Warnings& warnings);

}  // namespace firmgrid
