#include "history/alignment.hpp"

#include <algorithm>
#include <tuple>

#include "base/input_limits.hpp"
#include "history/gaps.hpp"

namespace firmgrid {
namespace {

using std::chrono::seconds;
using std::chrono::sys_seconds;

double in_minutes(seconds span) { return static_cast<double>(span.count()) / 60; }

std::vector<double> resample(const RawSeries& raw, sys_seconds start, seconds step, int steps) {
  std::vector<double> values(steps);
  for (int i = 0; i < steps; ++i) {
    const seconds from = start + i * step - raw.time_of(0);
    for (auto row = from / raw.spacing; row * raw.spacing < from + step; ++row) {
      const seconds overlap =
          std::min(from + step, (row + 1) * raw.spacing) - std::max(from, row * raw.spacing);
      values[i] += raw.series.values[row] * (in_minutes(overlap) / in_minutes(step));
    }
  }
  return values;
}

/// The value of a typical year that stands for `time`: that of the same date and hour or, for a
/// date that it lacks, of the day before.
int typical_index(const RawSeries& raw, sys_seconds time) {
  const seconds offset = raw.zone.standard_offset(raw.time_of(0));
  const auto midnight = std::chrono::floor<std::chrono::days>(time + offset);
  const std::chrono::year own =
      std::chrono::year_month_day(std::chrono::floor<std::chrono::days>(raw.time_of(0) + offset))
          .year();
  for (const int back : {0, 1}) {
    const std::chrono::year_month_day date(midnight - std::chrono::days(back));
    for (const int later : {0, 1}) {
      const auto same = (own + std::chrono::years(later)) / date.month() / date.day();
      if (!same.ok()) continue;
      const sys_seconds at = std::chrono::sys_days(same) + (time - midnight);
      if (at >= raw.time_of(0) && at < raw.end())
        return static_cast<int>((at - raw.time_of(0)) / raw.spacing);
    }
  }
  fail(raw.series.origin, "series \"{}\" stands for a typical year, but has nothing for {}",
       raw.series.name, format_stamp({raw.zone.clock_at(time)}).substr(0, 10));
}

void lay_typical_year(RawSeries& raw, sys_seconds from, sys_seconds to) {
  if ((to - from) / raw.spacing > most_rows)
    fail(raw.series.origin,
         "laid on the years of the others, series \"{}\" passes the limit of {} intervals",
         raw.series.name, most_rows);
  const seconds phase = ((from - raw.time_of(0)) % raw.spacing + raw.spacing) % raw.spacing;
  std::vector<double> values;
  std::vector<int> lines;
  std::vector<int> gaps;
  for (sys_seconds time = from - phase; time < to; time += raw.spacing) {
    const int index = typical_index(raw, time);
    if (std::ranges::binary_search(raw.gaps, index)) gaps.push_back(count(values));
    values.push_back(raw.series.values[index]);
    lines.push_back(raw.lines[index]);
  }
  raw.start = from - phase;
  raw.series.values = std::move(values);
  raw.lines = std::move(lines);
  raw.gaps = std::move(gaps);
}

class Aligner {
 public:
  Aligner(std::vector<RawSeries> raw, const TimeSettings& time, Warnings& warnings)
      : raw_(std::move(raw)), time_(time), zone_(time.zone.value_or(Zone())), warnings_(warnings) {}

  History align() {
    check_written_lengths();
    for (RawSeries& one : raw_) {
      if (one.spacing == seconds(0)) one.spacing = time_.step;
    }
    History history{.step = time_.step, .steps = time_.steps};
    const std::optional<sys_seconds> dated = find_start();
    start_ = dated.value_or(sys_seconds());
    if (dated) history.start = zone_.clock_at(start_);
    if (dated && time_.zone) history.utc_offset = zone_.offset_at(start_);
    history.days = shared_days();
    if (!raw_.empty()) check_history_size(history, count(raw_), raw_.back().series.origin);
    for (RawSeries& one : raw_) {
      history.series.push_back(on_the_clock(one, history.days));
      one.lines = std::vector<int>();
      one.gaps = std::vector<int>();
    }
    return history;
  }

 private:
  [[nodiscard]] seconds period() const { return time_.step * time_.steps; }
  [[nodiscard]] seconds length(const RawSeries& raw) const { return raw.end() - raw.time_of(0); }
  [[nodiscard]] bool repeats_daily(const RawSeries& raw) const {
    return !raw.start && length(raw) == period();
  }

  void warn(const RawSeries& raw, std::string_view text) {
    warnings_.push_back(
        located(raw.series.origin, fmt::format("series \"{}\" {}", raw.series.name, text)));
  }

  /// Values written in the case are all one length, or one day long to be repeated: else a slip.
  void check_written_lengths() const {
    const Series* first = nullptr;
    for (const RawSeries& one : raw_) {
      const Series& series = one.series;
      if (!one.file.empty() || one.spacing > seconds(0)) continue;
      if (count(series.values) % time_.steps != 0) {
        fail(series.origin, "series \"{}\" has {} values, which is not whole days of {} steps",
             series.name, series.values.size(), time_.steps);
      }
      if (count(series.values) == time_.steps) continue;
      if (first == nullptr) first = &series;
      if (first->values.size() != series.values.size()) {
        fail(series.origin, "series \"{}\" has {} values, but \"{}\" has {}", series.name,
             series.values.size(), first->name, first->values.size());
      }
    }
  }

  /// The dated series that starts last, and the one that ends first.
  [[nodiscard]] std::pair<RawSeries*, RawSeries*> narrowest() {
    std::pair<RawSeries*, RawSeries*> found{};
    for (RawSeries& one : raw_) {
      if (!one.start || one.typical_year) continue;
      if (found.first == nullptr || one.start > found.first->start) found.first = &one;
      if (found.second == nullptr || one.end() < found.second->end()) found.second = &one;
    }
    return found;
  }

  std::optional<sys_seconds> find_start() {
    auto [latest, earliest] = narrowest();
    for (RawSeries& one : raw_) {
      if (latest == nullptr || latest->time_of(0) < earliest->end() || !one.dated_in_parts)
        continue;
      warn(one, "shares no dates with the others, so it is laid beside them from its first row");
      one.start.reset();
      std::tie(latest, earliest) = narrowest();
    }
    if (latest != nullptr && latest->time_of(0) >= earliest->end()) {
      fail(latest->series.origin,
           "series \"{}\" starts on {}, but \"{}\" ends on {}; to let one stand for any year, give "
           "it "
           "typical_year = true",
           latest->series.name, date_of(latest->time_of(0)), earliest->series.name,
           date_of(earliest->end() - seconds(1)));
    }
    std::optional<sys_seconds> first;
    if (latest != nullptr) first = latest->start;
    if (time_.start) {
      const sys_seconds wanted = zone_.first_midnight(sys_seconds(time_.start->time_since_epoch()) -
                                                      std::chrono::hours(15));
      const sys_seconds midnight = zone_.instant(*time_.start, sys_seconds::min()).value_or(wanted);
      if (first > midnight)
        fail(latest->series.origin, "series \"{}\" starts after time.start", latest->series.name);
      return midnight;
    }
    for (const RawSeries& one : raw_) {
      // Typical years alone make up the year of the first, on the case's own clock.
      if (first || !one.start) continue;
      const bool whole = length(one) >= std::chrono::days(365);
      first = *one.start +
              (whole ? one.zone.offset_at(*one.start) - zone_.offset_at(*one.start) : seconds(0));
    }
    return first ? std::optional(zone_.first_midnight(*first)) : std::nullopt;
  }

  [[nodiscard]] std::string date_of(sys_seconds time) const {
    return format_stamp({zone_.clock_at(time)}).substr(0, 10);
  }

  [[nodiscard]] int shared_days() const {
    std::optional<std::int64_t> shared;
    std::optional<std::int64_t> typical;
    for (const RawSeries& one : raw_) {
      if (repeats_daily(one)) continue;
      const bool any_year = one.typical_year && one.start;
      const std::int64_t days =
          (one.start && !any_year ? one.end() - start_ : length(one)) / period();
      if (days < 1) {
        fail(one.series.origin, "series \"{}\" does not cover one whole period of {:g} hours{}",
             one.series.name, in_minutes(period()) / 60,
             one.start ? " from the first midnight that all series share" : "");
      }
      std::optional<std::int64_t>& least = any_year ? typical : shared;
      least = std::min(least.value_or(days), days);
    }
    // One over the limit is enough to be refused.
    return static_cast<int>(std::min<std::int64_t>(
        shared.value_or(typical.value_or(time_.days_without_series)), most_days + 1));
  }

  /// Refuses or counts the missing values between these times.
  void settle_gaps(RawSeries& raw, sys_seconds from, sys_seconds to) {
    std::erase_if(raw.gaps,
                  [&](int gap) { return raw.time_of(gap + 1) <= from || raw.time_of(gap) >= to; });
    if (raw.gaps.empty()) return;
    const int gaps = raw.series.filled = count(raw.gaps);
    const std::string missing = fmt::format("{} missing value{}", gaps, gaps == 1 ? "" : "s");
    if (!raw.filling.empty())
      return warn(raw, fmt::format("has {}, filled {}: {}", missing, raw.filling,
                                   gaps_in_words(raw, raw.gaps)));
    const bool at_an_end =
        raw.time_of(raw.gaps.back() + 1) >= to || raw.time_of(raw.gaps[0]) <= from;
    const bool skipped_hour =
        raw.spacing * gaps == std::chrono::hours(1) && raw.start && !raw.zone.has_rules();
    fail({raw.file, raw.lines[raw.gaps[0]]},
         "a gap in series \"{}\": {}, at {}. Give the series fill = \"interpolate\", "
         "\"previous-day\" or a number{}{}",
         raw.series.name, missing, gaps_in_words(raw, raw.gaps),
         at_an_end ? ", or trim = true to drop gaps at its ends" : "",
         skipped_hour ? "; or, if the clocks went forward then, their zone" : "");
  }

  Series on_the_clock(RawSeries& raw, int days) {
    const bool daily = repeats_daily(raw);
    const int steps = (daily ? 1 : days) * time_.steps;
    const sys_seconds end = start_ + steps * time_.step;
    if (raw.typical_year && raw.start) {
      if (narrowest().first != nullptr)
        warn(raw,
             "is a typical year, laid on the same dates of the others; so its weather does not go "
             "with their days");
      lay_typical_year(raw, start_, end);
    }
    const sys_seconds from = raw.start ? start_ : sys_seconds();
    const sys_seconds to = from + steps * time_.step;
    settle_gaps(raw, from, to);
    const seconds before = from - raw.time_of(0);
    const seconds after = raw.end() - to;
    if (before + after > seconds(0) && !raw.typical_year) {
      warn(raw,
           fmt::format("has {:g} hours before and {:g} after the {} whole days that all series "
                       "share; those hours are not used",
                       in_minutes(before) / 60, in_minutes(after) / 60, days));
    }
    std::vector<double> values = resample(raw, from, time_.step, steps);
    if (daily && days > 1) warn(raw, "is one day long, and is repeated on every day");
    values.reserve(static_cast<std::size_t>(days) * time_.steps);
    for (int k = steps; k < days * time_.steps; ++k) values.push_back(values[k % time_.steps]);
    Series series = std::move(raw.series);
    series.values = std::move(values);
    return series;
  }

  std::vector<RawSeries> raw_;
  const TimeSettings& time_;
  Zone zone_;
  Warnings& warnings_;
  sys_seconds start_;
};

}  // namespace

void check_history_size(const History& history, int series, const Origin& origin) {
  if (history.days * std::max(1.0, history.period_hours() / 24) > most_days)
    fail(origin, "the history is longer than the limit of {} days", most_days);
  if (std::int64_t{history.days} * history.steps * series > most_series_values)
    fail(origin, "{} series over {} days of {} steps pass the limit of {} values in all", series,
         history.days, history.steps, most_series_values);
}

History align(std::vector<RawSeries> raw, const TimeSettings& time, Warnings& warnings) {
  return Aligner(std::move(raw), time, warnings).align();
}

}  // namespace firmgrid
