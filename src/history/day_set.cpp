#include "history/day_set.hpp"

#include <algorithm>
#include <cmath>

#include "base/input_limits.hpp"
#include "base/text.hpp"
#include "history/clock.hpp"

namespace firmgrid {
namespace {

struct DayRange {
  double first = 0;
  double last = 0;
};

std::optional<double> whole_number(std::string_view text) {
  const auto number = parse_number(trim(text));
  return number && *number == std::floor(*number) ? number : std::nullopt;
}

/// A number is one day. A date is all the periods that overlap it.
DayRange days_named(std::string_view text, const History& history, const Origin& origin) {
  text = trim(text);
  DayRange range;
  if (const auto number = whole_number(text)) {
    range = {*number - 1, *number - 1};
  } else if (const auto date = parse_date(text)) {
    if (!history.start) fail(origin, "{} is a date, but no series has time stamps", text);
    const double hours = static_cast<double>((*date - *history.start).count()) / 3600;
    range = {std::floor(hours / history.period_hours()),
             std::ceil((hours + 24) / history.period_hours()) - 1};
  } else {
    fail(origin, "\"{}\" is not a day; write days as 7, 2..73, 1..365/7 or 2019-01-01..2019-12-31",
         text);
  }
  if (range.first < 0 || range.first >= history.days) {
    fail(origin, "day {} is outside the history, which runs from {} to {}", text,
         day_label(history, 0), day_label(history, history.days - 1));
  }
  range.last = std::min<double>(range.last, history.days - 1);
  return range;
}

}  // namespace

DaySet parse_day_set(std::string_view text, const History& history, const Origin& origin) {
  DaySet days;
  if (trim(text).empty()) return days;
  std::vector<bool> chosen(history.days);
  if (std::ranges::count(text, ',') >= most_days)
    fail(origin, "this set lists more than the limit of {} days", most_days);
  for (const std::string_view item : split(text, ',')) {
    const std::size_t slash = item.find('/');
    const std::string_view span = item.substr(0, slash);
    const std::size_t dots = span.find("..");
    std::optional<double> stride = 1;
    std::optional<double> length = 1;
    if (slash != std::string_view::npos) {
      const std::string_view rhythm = item.substr(slash + 1);
      const std::size_t star = rhythm.find('*');
      stride = whole_number(rhythm.substr(0, star));
      if (star != std::string_view::npos) length = whole_number(rhythm.substr(star + 1));
    }
    if (!stride || !length || *length < 1 || *stride < *length ||
        (slash != std::string_view::npos && dots > slash)) {
      fail(origin,
           "cannot read \"{}\"; every seventh day of a range is written 1..365/7, and seven days "
           "in every 28 as 1..365/28*7",
           trim(item));
    }
    DayRange range = days_named(span.substr(0, dots), history, origin);
    if (dots != std::string_view::npos) {
      range.last = days_named(span.substr(dots + 2), history, origin).last;
    }
    if (range.last < range.first) fail(origin, "the range \"{}\" runs backwards", trim(item));
    const int skip = static_cast<int>(std::min<double>(*stride, history.days));
    for (int day = static_cast<int>(range.first); day <= range.last; day += skip) {
      for (int own = day; own < day + *length && own <= range.last; ++own) chosen[own] = true;
    }
  }
  for (int day = 0; day < history.days; ++day) {
    if (chosen[day]) days.push_back(day);
  }
  return days;
}

}  // namespace firmgrid
