// The alignment of series on one clock.
#pragma once

#include "history/raw_series.hpp"

namespace firmgrid {

struct TimeSettings {
  std::chrono::seconds step{3600};
  int steps = 24;
  std::optional<Zone> zone;
  std::optional<std::chrono::local_days> start;  ///< Of day 1; else the first that all share.
  int days_without_series = 1;
};

/// Cuts the span that all series share into whole days, from the first midnight. A step takes the
/// time-weighted mean of the rows that it overlaps. Whatever is left out is named in `warnings`.
History align(std::vector<RawSeries> raw, const TimeSettings& time, Warnings& warnings);

/// Refuses the history's days if, with so many `series`, they pass the limits on its size.
void check_history_size(const History& history, int series, const Origin& origin);

}  // namespace firmgrid
