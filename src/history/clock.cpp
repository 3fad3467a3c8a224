#include "history/clock.hpp"

#include <absl/time/time.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>

#include "base/text.hpp"

namespace firmgrid {
namespace {

namespace chrono = std::chrono;

/// Takes from `least` to `most` digits; -1 if there are too few.
int take_digits(std::string_view& text, int least, int most) {
  int value = 0;
  int taken = 0;
  for (; taken < most && !text.empty() && text[0] >= '0' && text[0] <= '9'; ++taken) {
    value = 10 * value + (text[0] - '0');
    text.remove_prefix(1);
  }
  return taken < least ? -1 : value;
}

std::optional<chrono::seconds> parse_offset(std::string_view text) {
  if (text == "Z" || text == "z" || text == "UTC") return chrono::seconds(0);
  take_prefix(text, "UTC");
  const bool behind = take_prefix(text, "-");
  if (!behind && !take_prefix(text, "+")) return std::nullopt;
  const int hours = take_digits(text, 1, 2);
  take_prefix(text, ":");
  const int minutes = text.empty() ? 0 : take_digits(text, 2, 2);
  if (hours < 0 || hours > 14 || minutes < 0 || minutes > 59 || !text.empty()) return std::nullopt;
  return chrono::minutes((behind ? -1 : 1) * (60 * hours + minutes));
}

std::string format_hours_minutes(chrono::seconds span) {
  return fmt::format("{:02}:{:02}", span.count() / 3600, span.count() / 60 % 60);
}

/// As the database spells them. Abseil would also take a path, or the machine's own "localtime".
bool is_zone_name(std::string_view name) {
  return !name.empty() && name[0] >= 'A' && name[0] <= 'Z' && std::ranges::all_of(name, [](char c) {
    return is_letter(c) || is_digit(c) || contains("/_+-", {&c, 1});
  });
}

std::vector<std::string> zone_names() {
  const char* chosen = std::getenv("TZDIR");
  const std::filesystem::path folder =
      chosen != nullptr && *chosen != 0 ? chosen : "/usr/share/zoneinfo";
  std::vector<std::string> names;
  std::error_code absent;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder, absent)) {
    std::string name = entry.path().lexically_relative(folder).string();
    if (is_zone_name(name) && entry.is_regular_file(absent)) names.push_back(std::move(name));
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace

/// A zone's file lists its past clock changes, and ends in a rule for all later ones.
struct Zone::Rules {
  absl::TimeZone zone;
};

std::optional<chrono::local_days> parse_date(std::string_view text) {
  const int year = take_digits(text, 4, 4);
  const int month = take_prefix(text, "-") ? take_digits(text, 1, 2) : -1;
  const int day = take_prefix(text, "-") ? take_digits(text, 1, 2) : -1;
  if (std::min({year, month, day}) < 0 || !text.empty()) return std::nullopt;
  const chrono::year_month_day date = chrono::year(year) / month / day;
  return date.ok() ? std::optional(chrono::local_days(date)) : std::nullopt;
}

chrono::local_seconds spreadsheet_clock(double days, bool from_1904) {
  return chrono::local_days(from_1904 ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / 30) +
         chrono::minutes(std::llround(days * 1440));
}

std::string format_stamp(const Stamp& stamp) {
  const auto midnight = chrono::floor<chrono::days>(stamp.clock);
  const chrono::year_month_day date(midnight);
  std::string text = fmt::format(
      "{:04}-{:02}-{:02}T{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
      static_cast<unsigned>(date.day()), format_hours_minutes(stamp.clock - midnight));
  if (!stamp.utc_offset) return text;
  const chrono::seconds offset = *stamp.utc_offset;
  if (offset.count() == 0) return text + "Z";
  return text + (offset.count() < 0 ? "-" : "+") + format_hours_minutes(chrono::abs(offset));
}

Zone Zone::named(const std::string& name, const Origin& origin) {
  if (const auto offset = parse_offset(name)) return Zone(*offset);
  Rules rules;
  if (!is_zone_name(name) || !absl::LoadTimeZone(name, &rules.zone))
    fail_unknown(origin, "time zone", name, zone_names());
  Zone zone;
  zone.rules_ = std::make_shared<const Rules>(rules);
  return zone;
}

chrono::seconds Zone::offset_at(chrono::sys_seconds instant) const {
  if (rules_ == nullptr) return fixed_;
  const absl::Time time = absl::FromUnixSeconds(instant.time_since_epoch().count());
  return chrono::seconds(rules_->zone.At(time).offset);
}

chrono::seconds Zone::standard_offset(chrono::sys_seconds instant) const {
  return std::min({offset_at(instant), offset_at(instant + chrono::days(122)),
                   offset_at(instant + chrono::days(244))});
}

std::string Zone::name() const {
  if (rules_ != nullptr) return rules_->zone.name();
  return fixed_.count() == 0 ? "UTC" : "UTC" + format_stamp({{}, fixed_}).substr(16);
}

std::optional<chrono::sys_seconds> Zone::instant(chrono::local_seconds clock,
                                                 chrono::sys_seconds after) const {
  if (rules_ == nullptr) return chrono::sys_seconds(clock.time_since_epoch()) - fixed_;
  const auto shown = rules_->zone.At(absl::CivilSecond(1970) + clock.time_since_epoch().count());
  if (shown.kind == absl::TimeZone::TimeInfo::SKIPPED) return std::nullopt;
  const chrono::sys_seconds first{chrono::seconds(absl::ToUnixSeconds(shown.pre))};
  const chrono::sys_seconds second{chrono::seconds(absl::ToUnixSeconds(shown.post))};
  return first > after ? first : second;
}

chrono::sys_seconds Zone::first_midnight(chrono::sys_seconds from) const {
  const chrono::local_seconds clock(from.time_since_epoch() + offset_at(from));
  const chrono::local_seconds midnight = chrono::ceil<chrono::days>(clock);
  // Where clocks skip midnight, the day starts at the jump.
  return instant(midnight, from - chrono::seconds(1)).value_or(from + (midnight - clock));
}

std::string step_stamp(const History& history, int day, int step) {
  if (!history.start || day == none || history.is_generated(day)) return "";
  return format_stamp(
      {*history.start + history.step * (day * history.steps + step), history.utc_offset});
}

std::string day_label(const History& history, int day) {
  if (history.is_generated(day)) return fmt::format("day {} (generated)", day + 1);
  if (!history.start) return fmt::format("day {}", day + 1);
  return fmt::format("day {} ({})", day + 1, step_stamp(history, day, 0).substr(0, 10));
}

std::string step_label(const History& history, int step) {
  const std::string time = format_hours_minutes(history.step * step);
  const bool clock_time = history.step * history.steps == chrono::hours(24);
  return fmt::format("step {} ({}{})", step + 1, time, clock_time ? "" : " into the period");
}

}  // namespace firmgrid
