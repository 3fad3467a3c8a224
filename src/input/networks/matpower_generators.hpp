#pragma once

#include "input/networks/matpower_tables.hpp"
#include "input/networks/network_file.hpp"

namespace firmgrid::matpower {

/// Those in service, with their limits and costs, for a plan to dispatch.
std::vector<Generator> read_generators(const Tables& tables, const NetworkFileOptions& options,
                                       Warnings& warnings);

}  // namespace firmgrid::matpower
