// Time stamps and zones, and how days and steps are named to the user.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "case/history.hpp"

namespace date {
class time_zone;
}

namespace firmgrid {

struct Stamp {
  std::chrono::local_seconds clock;
  std::optional<std::chrono::seconds> utc_offset;
};

/// Reads ISO 8601: "2019-01-31", then optionally "T" or a space, "06:00[:00]" and "Z" or "+01:00".
std::optional<Stamp> parse_stamp(std::string_view text);
std::string format_stamp(const Stamp& stamp);

/// A fixed offset from UTC, or a named zone with daylight saving.
class Zone {
 public:
  explicit Zone(std::chrono::seconds utc_offset = {}) : fixed_(utc_offset) {}
  /// "Europe/Paris", "UTC" or "+01:00".
  static Zone named(const std::string& name, const Origin& origin);

  [[nodiscard]] std::chrono::seconds offset_at(std::chrono::sys_seconds instant) const;
  /// The instant at which this zone's clocks show `clock`. When they show it twice, the first that
  /// is later than `after`; absent when they skip it.
  [[nodiscard]] std::optional<std::chrono::sys_seconds> instant(
      std::chrono::local_seconds clock, std::chrono::sys_seconds after) const;
  [[nodiscard]] std::chrono::sys_seconds first_midnight(std::chrono::sys_seconds from) const;

 private:
  std::chrono::seconds fixed_;
  const date::time_zone* rules_ = nullptr;
};

/// When a step starts; empty if the history has no time stamps.
std::string step_stamp(const History& history, int day, int step);
/// "day 12 (2017-01-12)".
std::string day_label(const History& history, int day);
/// "step 19 (18:00)".
std::string step_label(const History& history, int step);

}  // namespace firmgrid
