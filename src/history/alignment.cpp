#include "history/alignment.hpp"

#include <algorithm>
#include <map>

namespace firmgrid {
namespace {

using std::chrono::seconds;
using std::chrono::sys_seconds;

/// Evenly spaced rows without a gap.
struct Timeline {
  sys_seconds start;
  seconds spacing;
  sys_seconds end;
};

double in_minutes(seconds span) { return static_cast<double>(span.count()) / 60; }

std::vector<sys_seconds> instants_of(const RawSeries& raw, const Zone& zone) {
  std::vector<sys_seconds> instants;
  for (int row = 0; row < count(raw.stamps); ++row) {
    const Stamp& stamp = raw.stamps[row];
    const sys_seconds previous = row > 0 ? instants.back() : sys_seconds::min();
    const auto instant =
        (stamp.utc_offset ? Zone(*stamp.utc_offset) : zone).instant(stamp.clock, previous);
    if (!instant) {
      fail({raw.file, raw.lines[row]},
           "{} does not exist in time.zone, whose clocks skip it; if the stamps ignore daylight "
           "saving, give the zone as an offset such as \"+01:00\"",
           format_stamp(stamp));
    }
    if (*instant <= previous) {
      fail({raw.file, raw.lines[row]}, "{} {} the stamp on line {}; time must run forward",
           format_stamp(stamp), *instant == previous ? "repeats" : "is earlier than",
           raw.lines[row - 1]);
    }
    instants.push_back(*instant);
  }
  return instants;
}

Timeline timeline_of(const RawSeries& raw, const Zone& zone, seconds step) {
  const std::vector<sys_seconds> instants = instants_of(raw, zone);
  std::map<seconds, int> spacings;
  for (int row = 1; row < count(instants); ++row) ++spacings[instants[row] - instants[row - 1]];
  const auto usual = std::ranges::max_element(spacings, {}, [](auto& item) { return item.second; });
  const seconds spacing = spacings.empty() ? step : usual->first;
  for (int row = 1; row < count(instants); ++row) {
    const seconds found = instants[row] - instants[row - 1];
    if (found == spacing) continue;
    fail({raw.file, raw.lines[row]},
         "{} in series \"{}\": {} comes {:g} minutes after {}, but rows are {:g} minutes apart",
         found > spacing ? "a gap" : "an uneven step", raw.series.name,
         format_stamp(raw.stamps[row]), in_minutes(found), format_stamp(raw.stamps[row - 1]),
         in_minutes(spacing));
  }
  return {instants.front(), spacing, instants.back() + spacing};
}

std::vector<double> resample(const std::vector<double>& rows, const Timeline& timeline,
                             sys_seconds start, seconds step, int steps) {
  std::vector<double> values(steps);
  for (int i = 0; i < steps; ++i) {
    const seconds from = start + i * step - timeline.start;
    for (auto row = from / timeline.spacing; row * timeline.spacing < from + step; ++row) {
      const seconds overlap = std::min(from + step, (row + 1) * timeline.spacing) -
                              std::max(from, row * timeline.spacing);
      values[i] += rows[row] * (in_minutes(overlap) / in_minutes(step));
    }
  }
  return values;
}

/// The offset of the first series whose stamps carry one.
std::optional<Zone> stated_zone(const std::vector<RawSeries>& raw) {
  for (const RawSeries& one : raw) {
    if (!one.stamps.empty() && one.stamps[0].utc_offset) return Zone(*one.stamps[0].utc_offset);
  }
  return std::nullopt;
}

/// Values written in the case are all one length, or one day long to be repeated: else a slip.
void check_written_lengths(const std::vector<RawSeries>& raw, int steps) {
  const Series* first = nullptr;
  for (const RawSeries& one : raw) {
    const Series& series = one.series;
    if (!one.file.empty()) continue;
    if (count(series.values) % steps != 0) {
      fail(series.origin, "series \"{}\" has {} values, which is not whole days of {} steps",
           series.name, series.values.size(), steps);
    }
    if (count(series.values) == steps) continue;
    if (first == nullptr) first = &series;
    if (first->values.size() != series.values.size()) {
      fail(series.origin, "series \"{}\" has {} values, but \"{}\" has {}", series.name,
           series.values.size(), first->name, first->values.size());
    }
  }
}

bool repeats_daily(const RawSeries& raw, int steps) {
  return raw.stamps.empty() && count(raw.series.values) == steps;
}

int shared_days(const std::vector<RawSeries>& raw, const std::vector<Timeline>& timelines,
                sys_seconds start, const TimeSettings& time) {
  std::optional<std::int64_t> shared;
  for (int i = 0; i < count(raw); ++i) {
    if (repeats_daily(raw[i], time.steps)) continue;
    const std::int64_t days = (timelines[i].end - start) / (time.step * time.steps);
    if (days < 1) {
      fail(raw[i].series.origin, "series \"{}\" does not cover one whole period of {:g} hours{}",
           raw[i].series.name, in_minutes(time.step * time.steps) / 60,
           raw[i].stamps.empty() ? "" : " from the first midnight that all series share");
    }
    if (days * time.steps > 100'000'000) {
      fail(raw[i].series.origin, "series \"{}\" spans over 100 million steps", raw[i].series.name);
    }
    shared = std::min(shared.value_or(days), days);
  }
  return static_cast<int>(shared.value_or(1));
}

}  // namespace

History align(const std::vector<RawSeries>& raw, const TimeSettings& time, Warnings& warnings) {
  check_written_lengths(raw, time.steps);
  History history{.step = time.step, .steps = time.steps};
  const std::optional<Zone> known_zone = time.zone ? time.zone : stated_zone(raw);
  const Zone zone = known_zone.value_or(Zone());

  std::vector<Timeline> timelines(raw.size());
  std::optional<sys_seconds> latest_start;
  for (int i = 0; i < count(raw); ++i) {
    if (raw[i].stamps.empty()) continue;
    timelines[i] = timeline_of(raw[i], zone, time.step);
    latest_start = std::max(latest_start.value_or(timelines[i].start), timelines[i].start);
  }
  const sys_seconds start = latest_start ? zone.first_midnight(*latest_start) : sys_seconds();
  if (latest_start) {
    history.start = std::chrono::local_seconds(start.time_since_epoch() + zone.offset_at(start));
    if (known_zone) history.utc_offset = zone.offset_at(start);
  }
  for (int i = 0; i < count(raw); ++i) {
    if (!raw[i].stamps.empty()) continue;
    timelines[i] = {start, time.step, start + time.step * count(raw[i].series.values)};
  }

  history.days = shared_days(raw, timelines, start, time);
  const int steps = history.days * time.steps;
  for (int i = 0; i < count(raw); ++i) {
    Series& series = history.series.emplace_back(raw[i].series);
    const auto warn = [&](const std::string& text) {
      warnings.push_back(
          located(series.origin, fmt::format("series \"{}\" {}", series.name, text)));
    };
    if (repeats_daily(raw[i], time.steps)) {
      if (history.days > 1) warn("is one day long, and is repeated on every day");
      for (int k = time.steps; k < steps; ++k)
        series.values.push_back(series.values[k % time.steps]);
      continue;
    }
    series.values = resample(raw[i].series.values, timelines[i], start, time.step, steps);
    const seconds before = start - timelines[i].start;
    const seconds after = timelines[i].end - (start + steps * time.step);
    if (before + after > seconds(0)) {
      warn(
          fmt::format("has {:g} hours before and {:g} after the {} whole days that all series "
                      "share; those hours are not used",
                      in_minutes(before) / 60, in_minutes(after) / 60, history.days));
    }
  }
  return history;
}

}  // namespace firmgrid
