// Which columns of a table tell the time.
#pragma once

#include "input/tables/layout.hpp"

namespace firmgrid {

/// Each member is a column, or `none`.
struct TimeColumns {
  int stamp = none;        ///< A date, with or without the time of day.
  int time_of_day = none;  ///< As a clock shows it.
  int end = none;          ///< Where each interval ends, beside its start.
  int year = none;
  int month = none;
  int day = none;  ///< Of the month or, without one, of the year.
  int hour = none;
  int minute = none;
  int quarter = none;       ///< Of the hour, from 1.
  std::vector<int> across;  ///< With one row a day: the columns of its intervals.
  std::vector<int> all;     ///< Every column that is about time, read or not.

  [[nodiscard]] bool has_dates() const { return stamp != none || day != none; }
};

TimeColumns find_time_columns(const Table& table, const Layout& layout,
                              const std::optional<std::string>& known_title);

/// Whether the title says that its stamps end their intervals.
bool titles_an_end(std::string_view title);
/// The number in a title such as "7", "H07" or "hour 7".
std::optional<int> interval_number(std::string_view title);

}  // namespace firmgrid
