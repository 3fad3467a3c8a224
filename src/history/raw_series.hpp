// A series as it was read, before it is put on the case's clock.
#pragma once

#include <cmath>
#include <limits>

#include "history/clock.hpp"

namespace firmgrid {

inline constexpr double missing_value = std::numeric_limits<double>::quiet_NaN();

struct RawSeries {
  Series series;                    ///< Its values are still one an interval of the source.
  std::string file;                 ///< Empty for values written in the case.
  std::string unit;                 ///< As the file names it.
  std::chrono::seconds spacing{0};  ///< 0 for one value a step of the case.
  std::optional<std::chrono::sys_seconds> start;  ///< Absent if it is aligned by position.
  Zone zone = Zone();
  bool typical_year = false;    ///< Whether it stands for any year.
  bool dated_in_parts = false;  ///< Such a table goes by position if its dates match no other's.
  std::vector<int> lines;       ///< Of each value.
  std::vector<int> gaps;        ///< The values that were missing, and have been made up.
  std::string filling;          ///< How, in words; empty if the case does not allow it.
  Warnings warnings;

  [[nodiscard]] std::chrono::sys_seconds time_of(int index) const {
    return start.value_or(std::chrono::sys_seconds()) + spacing * index;
  }
  [[nodiscard]] std::chrono::sys_seconds end() const { return time_of(count(series.values)); }
};

/// The step at which so many values make one year, if it is a usual one.
inline std::optional<std::chrono::minutes> step_of_a_year(int values) {
  for (const int minutes : {60, 30, 15, 10, 5, 1}) {
    if (values == 365 * 1440 / minutes || values == 366 * 1440 / minutes)
      return std::chrono::minutes(minutes);
  }
  return std::nullopt;
}

}  // namespace firmgrid
