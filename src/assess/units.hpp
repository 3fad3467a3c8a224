#pragma once

#include <string>

#include "operation/day_program.hpp"

namespace firmgrid {

/// "kW" or "kWh", "MW" or "MWh".
inline std::string unit_of(const Study& study, Dimension dimension) {
  return study.power_unit + (dimension == Dimension::energy ? "h" : "");
}

}  // namespace firmgrid
