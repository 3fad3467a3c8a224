// Series as they were read, and their alignment on one clock.
#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "case/history.hpp"
#include "history/clock.hpp"

namespace firmgrid {

struct RawSeries {
  Series series;              ///< Its values are still one a row of the source.
  std::vector<Stamp> stamps;  ///< When each row's interval starts; empty if aligned by position.
  std::string file;           ///< Empty for values written in the case.
  std::vector<int> lines;     ///< Each row's line in the file.
};

struct TimeSettings {
  std::chrono::seconds step{3600};
  int steps = 24;
  std::optional<Zone> zone;
};

/// Cuts the span that all series share into whole days, from the first midnight. A step takes the
/// time-weighted mean of the rows that it overlaps. Whatever is left out is named in `warnings`.
History align(const std::vector<RawSeries>& raw, const TimeSettings& time, Warnings& warnings);

}  // namespace firmgrid
