// Time stamps and zones, and how days and steps are named to the user.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "case/history.hpp"

namespace firmgrid {

struct Stamp {
  std::chrono::local_seconds clock;
  std::optional<std::chrono::seconds> utc_offset;
};

/// "2019-01-31".
std::optional<std::chrono::local_days> parse_date(std::string_view text);
/// From a spreadsheet's count of days, to the minute.
std::chrono::local_seconds spreadsheet_clock(double days, bool from_1904);
std::string format_stamp(const Stamp& stamp);

/// A fixed offset from UTC, or a named zone with daylight saving.
class Zone {
 public:
  explicit Zone(std::chrono::seconds utc_offset = {}) : fixed_(utc_offset) {}
  /// "Europe/Paris", "UTC" or "+01:00".
  static Zone named(const std::string& name, const Origin& origin);

  [[nodiscard]] std::chrono::seconds offset_at(std::chrono::sys_seconds instant) const;
  /// Without daylight saving, in the year that follows.
  [[nodiscard]] std::chrono::seconds standard_offset(std::chrono::sys_seconds instant) const;
  [[nodiscard]] std::chrono::local_seconds clock_at(std::chrono::sys_seconds instant) const {
    return std::chrono::local_seconds(instant.time_since_epoch() + offset_at(instant));
  }
  [[nodiscard]] bool has_rules() const { return rules_ != nullptr; }
  [[nodiscard]] std::string name() const;
  /// The instant at which this zone's clocks show `clock`. When they show it twice, the first that
  /// is later than `after`; absent when they skip it.
  [[nodiscard]] std::optional<std::chrono::sys_seconds> instant(
      std::chrono::local_seconds clock, std::chrono::sys_seconds after) const;
  [[nodiscard]] std::chrono::sys_seconds first_midnight(std::chrono::sys_seconds from) const;

 private:
  struct Rules;

  std::chrono::seconds fixed_;
  std::shared_ptr<const Rules> rules_;
};

/// When a step starts; empty if the history has no time stamps.
std::string step_stamp(const History& history, int day, int step);
/// "day 12 (2017-01-12)".
std::string day_label(const History& history, int day);
/// "step 19 (18:00)".
std::string step_label(const History& history, int step);

}  // namespace firmgrid
