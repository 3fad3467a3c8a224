#pragma once

#include "case/network.hpp"

namespace firmgrid {

/// Refuses a bus that is cut off from every reference bus, a loop under `lindistflow`, a loop of
/// lines without impedance, among which flows would be undetermined, and a loop through a line that
/// may not be built.
void check_topology(const Network& network);

/// After their buses, numbering parallel circuits.
void name_lines(Network& network);

}  // namespace firmgrid
