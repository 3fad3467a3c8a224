// What stands at the buses of a pandapower network.
#pragma once

#include "input/networks/omissions.hpp"
#include "input/networks/pandapower_options.hpp"

namespace firmgrid::pandapower {

/// Adds the loads, plants and generators, in the case's units, and the shunts, in MW and Mvar.
void read_injections(const Tables& tables, const SavedOptions& saved,
                     const NetworkFileOptions& options, NetworkFile& network, Omissions& omissions);

}  // namespace firmgrid::pandapower
