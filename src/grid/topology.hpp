#pragma once

#include "case/network.hpp"

namespace firmgrid {

/// Refuses a bus that is cut off from the slack, a loop under `lindistflow`, and a loop of lines
/// without impedance, among which flows would be undetermined.
void check_topology(const Network& network);

/// After their buses, numbering parallel circuits.
void name_lines(Network& network);

}  // namespace firmgrid
