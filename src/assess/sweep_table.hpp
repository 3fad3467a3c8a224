#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

struct SweepPoint {
  std::vector<std::string> values;  ///< One for each key, as the user wrote it.
  std::optional<Outcome> outcome;   ///< Without its dispatch or rules. Absent if infeasible.
};

struct SweepTable {
  std::vector<std::string> keys;
  std::vector<SweepPoint> points;
  Status status = Status::optimal;
  Warnings warnings;
};

}  // namespace firmgrid
