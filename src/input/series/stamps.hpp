// The time of each value in a table, as its clock showed it.
#pragma once

#include "input/series/conventions.hpp"
#include "input/series/time_columns.hpp"

namespace firmgrid {

struct RowStamp {
  std::chrono::local_days day;
  int seconds = 0;  ///< Into that day.
  int length = 0;   ///< In seconds, if the row says where it ends.
  std::optional<int> utc_offset;
  int row = 0;
  int column = none;  ///< With one row a day.

  [[nodiscard]] std::chrono::local_seconds clock() const {
    return day + std::chrono::seconds(seconds);
  }
};

struct Stamps {
  std::vector<RowStamp> rows;  ///< Oldest first.
  /// All that is now known. The zone is the first stamp's offset, if stamps have them.
  Conventions conventions;
  bool numbered = false;  ///< Whether the intervals of a day are counted, rather than timed.
  bool timed = false;     ///< Whether any stamp has a time of day.
  bool newest_first = false;
};

/// What `known` leaves open is taken from the titles and the stamps themselves.
Stamps read_stamps(const Table& table, const Layout& layout, const TimeColumns& columns,
                   const Conventions& known);

}  // namespace firmgrid
