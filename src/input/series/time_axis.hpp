// Stamps on a clock become evenly spaced intervals of real time.
#pragma once

#include <functional>

#include "input/series/stamps.hpp"

namespace firmgrid {

struct Slot {
  int row = 0;  ///< For one that is absent, the row after it.
  int column = none;
  int shared_by = 1;  ///< How many slots a longer row covers; 0 if no row covers this one.
};

struct TimeAxis {
  std::chrono::sys_seconds start;
  std::chrono::seconds step{0};        ///< 0 if a lone row leaves it unknown.
  std::chrono::seconds sampled_at{0};  ///< How far into its interval a sample was stamped.
  Zone zone;
  std::vector<Slot> slots;
  std::vector<int> leap_days;  ///< The first slot of each 29 February that is left out.
};

/// A stamp that `is_empty` may stand in an hour that the zone's clocks skip.
TimeAxis place_stamps(const Stamps& stamps, const Zone& zone, const Table& table,
                      const std::function<bool(const RowStamp&)>& is_empty);

}  // namespace firmgrid
