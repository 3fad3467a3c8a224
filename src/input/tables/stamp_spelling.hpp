// A time stamp as it is spelt. What it means may depend on the rest of its column.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace firmgrid {

enum class DateForm {
  absent,
  settled,     ///< Year, month, day. The year is 0 if there is none.
  year_last,   ///< Day and month in either order, then the year, or 0.
  short_year,  ///< Three numbers below 100, in the order written.
};

struct Spelling {
  DateForm form = DateForm::absent;
  std::array<int, 3> date{};
  bool dotted = false;            ///< 01.02.2019, which no country reads month first.
  std::optional<int> seconds;     ///< Into the day, up to 24:00.
  std::optional<int> until;       ///< The same, for the end of a range.
  std::optional<int> utc_offset;  ///< In seconds.
  bool named_offset = false;      ///< Whether that came from an abbreviation, such as CEST.
  std::string_view zone;          ///< A zone with daylight saving, if the stamp names one.
};

/// A date, a time of day, both, or a range of them.
std::optional<Spelling> parse_spelling(std::string_view text);

/// The zone that a name such as "CET/CEST" stands for; empty if it is unknown.
std::string_view zone_of_clock_pair(std::string_view lowercase_text);

/// The year that two digits stand for.
inline int full_year(int year) { return year + (year < 69 ? 2000 : 1900); }

}  // namespace firmgrid
