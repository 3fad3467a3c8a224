// pandapower's lines and transformers as MATPOWER's branches, per unit on a base of 1 MVA.
#pragma once

#include "case/network.hpp"
#include "io/networks/pandapower_tables.hpp"

namespace firmgrid::pandapower {

Line line_model(const Element& line, double kv, double hertz);

/// From its high side to its low, whose buses have these voltages.
Line transformer_model(const Element& trafo, double high_kv, double low_kv, Warnings& warnings);

}  // namespace firmgrid::pandapower
