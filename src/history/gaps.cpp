#include "history/gaps.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace firmgrid {
namespace {

void require_a_value(const RawSeries& raw, const std::vector<int>& gaps) {
  if (gaps.size() == raw.series.values.size())
    fail({raw.file, raw.lines[0]}, "series \"{}\" has no values: all are missing", raw.series.name);
}

/// In a straight line; at either end, level.
void interpolate_gaps(std::vector<double>& values) {
  for (int first = 0; first < count(values); ++first) {
    if (!std::isnan(values[first])) continue;
    int after = first;
    while (after < count(values) && std::isnan(values[after])) ++after;
    const double from = values[first > 0 ? first - 1 : after];
    const double to = after < count(values) ? values[after] : from;
    for (int i = first; i < after; ++i)
      values[i] = from + (to - from) * (i - first + 1) / (after - first + 1);
  }
}

/// Where there is no day before, from the day after.
void copy_days_into_gaps(std::vector<double>& values, int day) {
  for (int i = day; i < count(values); ++i) {
    if (std::isnan(values[i])) values[i] = values[i - day];
  }
  for (int i = count(values) - day - 1; i >= 0; --i) {
    if (std::isnan(values[i])) values[i] = values[i + day];
  }
}

}  // namespace

std::vector<int> missing_in(const std::vector<double>& values) {
  std::vector<int> gaps;
  for (int i = 0; i < count(values); ++i) {
    if (std::isnan(values[i])) gaps.push_back(i);
  }
  return gaps;
}

void trim_gaps(RawSeries& raw) {
  std::vector<double>& values = raw.series.values;
  require_a_value(raw, missing_in(values));
  while (std::isnan(values.back())) values.pop_back();
  // Without stamps, the first value is the first step, whatever it holds.
  if (!raw.start) return;
  const auto first =
      std::ranges::find_if_not(values, [](double v) { return std::isnan(v); }) - values.begin();
  values.erase(values.begin(), values.begin() + first);
  raw.lines.erase(raw.lines.begin(), raw.lines.begin() + first);
  *raw.start += raw.spacing * first;
}

void fill_gaps(RawSeries& raw, const std::optional<Fill>& fill, std::chrono::seconds case_step) {
  std::vector<double>& values = raw.series.values;
  raw.gaps = missing_in(values);
  if (raw.gaps.empty()) return;
  require_a_value(raw, raw.gaps);
  if (fill) raw.filling = "by interpolation";
  if (fill && fill->rule == FillRule::constant) {
    for (const int gap : raw.gaps) values[gap] = fill->constant;
    raw.filling = fmt::format("with {:g}", fill->constant);
  }
  if (fill && fill->rule == FillRule::previous_day) {
    const auto day = std::chrono::days(1) / (raw.spacing.count() > 0 ? raw.spacing : case_step);
    copy_days_into_gaps(values, std::max(1, static_cast<int>(day)));
    raw.filling = "from the day before";
  }
  interpolate_gaps(values);
}

std::string gaps_in_words(const RawSeries& raw, std::span<const int> gaps) {
  constexpr std::size_t most_named = 5;
  std::vector<std::string> runs;
  int more = 0;
  for (std::size_t first = 0, last = 0; first < gaps.size(); first = ++last) {
    while (last + 1 < gaps.size() && gaps[last + 1] == gaps[last] + 1) ++last;
    if (runs.size() == most_named) {
      ++more;
      continue;
    }
    const auto [from, to] = std::minmax(raw.lines[gaps[first]], raw.lines[gaps[last]]);
    runs.push_back(from == to ? fmt::format("line {}", from)
                              : fmt::format("lines {} to {}", from, to));
    if (!raw.start) continue;
    const std::string time = format_stamp({raw.zone.clock_at(raw.time_of(gaps[first]))});
    runs.back() += first == last ? fmt::format(" ({})", time)
                                 : fmt::format(" ({} from {})", last - first + 1, time);
  }
  return fmt::format("{}{}", fmt::join(runs, ", "),
                     more > 0 ? fmt::format(" and {} more runs", more) : "");
}

}  // namespace firmgrid
