#include "input/series/stamps.hpp"

#include <algorithm>
#include <cmath>

#include "base/input_limits.hpp"
#include "base/text.hpp"
#include "input/series/dates.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

constexpr int day_seconds = 86400;

Spelling spelling_of(std::chrono::local_seconds clock) {
  const auto midnight = std::chrono::floor<std::chrono::days>(clock);
  const std::chrono::year_month_day date(midnight);
  return {.form = DateForm::settled,
          .date = {int(date.year()), int(unsigned(date.month())), int(unsigned(date.day()))},
          .seconds = static_cast<int>((clock - midnight).count())};
}

/// A spreadsheet's count of days, or Unix time in seconds or in thousandths, and so on.
std::optional<Spelling> parse_counted_time(std::string_view cell, bool from_1904) {
  double number = parse_time_count(cell).value_or(0);
  if (number > 20'000 && number < 80'000) return spelling_of(spreadsheet_clock(number, from_1904));
  while (number > 1e11 && number < 1e20) number /= 1000;
  if (number < 1e8 || number > 5e9) return std::nullopt;
  Spelling spelling =
      spelling_of(std::chrono::local_seconds(std::chrono::seconds(std::llround(number))));
  spelling.utc_offset = 0;
  return spelling;
}

std::optional<Zone> zone_in_title(const std::string& title, const Origin& origin) {
  const std::string lower = lowercase(title);
  if (const std::string_view name = zone_of_clock_pair(lower); !name.empty())
    return Zone::named(std::string(name), origin);
  if (!has_word(title, "utc gmt")) return std::nullopt;
  const std::string_view rest =
      trim(std::string_view(lower).substr(std::min(lower.find("utc"), lower.find("gmt")) + 3));
  if (rest.size() < 2 || (rest[0] != '+' && rest[0] != '-') || !is_digit(rest[1])) return Zone();
  return Zone::named(std::string(rest.substr(0, rest.find_first_not_of(":0123456789", 1))), origin);
}

class StampReader {
 public:
  StampReader(const Table& table, const Layout& layout, const TimeColumns& columns,
              const Conventions& known)
      : table_(table), layout_(layout), columns_(columns), out_{.conventions = known} {}

  Stamps read() {
    read_titles();
    out_.rows.reserve(layout_.rows.size());
    for (const int row : layout_.rows) {
      if (!table_.blank(row)) read_row(row);
    }
    settle_days();
    if (columns_.hour != none) read_hours();
    settle_offsets();
    put_oldest_first();
    if (!columns_.across.empty()) spread_across();
    find_mark();
    return std::move(out_);
  }

 private:
  void read_titles() {
    Conventions& conventions = out_.conventions;
    for (const int column : {columns_.time_of_day, columns_.hour, columns_.stamp}) {
      if (column == none) continue;
      const std::string& title = layout_.titles[column];
      if (!conventions.zone)
        conventions.zone = zone_in_title(title, table_.origin(layout_.first_row));
      if (!conventions.mark && titles_an_end(title)) conventions.mark = StampMark::end;
      if (conventions.date_order) continue;
      if (contains(folded(title), "ddmmyy")) conventions.date_order = DateOrder::day_first;
      if (contains(folded(title), "mmddyy")) conventions.date_order = DateOrder::month_first;
    }
  }

  [[noreturn]] void fail_to_read(int row, int column) const {
    fail(table_.origin(row),
         "cannot read the time stamp \"{:.60}\"; write it as 2019-01-31T06:00, with Z or an offset "
         "such as +01:00 if you know it",
         table_.cell(row, column));
  }

  [[nodiscard]] int whole(int row, int column) const {
    const std::string_view cell = table_.cell(row, column);
    const double number = parse_time_count(cell).value_or(none);
    if (number < 0 || number > 9999 || number != std::floor(number)) fail_to_read(row, column);
    return static_cast<int>(number);
  }

  [[nodiscard]] Spelling date_of(int row) const {
    if (columns_.stamp == none) {
      int year = columns_.year == none ? 0 : whole(row, columns_.year);
      if (columns_.year != none && year < 100) year = full_year(year);
      const int day = whole(row, columns_.day);
      if (columns_.month != none)
        return {DateForm::settled, {year, whole(row, columns_.month), day}};
      const std::chrono::local_days first(std::chrono::year(year) / 1 / 1);
      return {DateForm::settled, spelling_of(first + std::chrono::days(day - 1)).date};
    }
    const std::string_view cell = table_.cell(row, columns_.stamp);
    auto spelling = parse_spelling(cell);
    if (!spelling) spelling = parse_counted_time(cell, table_.from_1904);
    if (!spelling || spelling->form == DateForm::absent) fail_to_read(row, columns_.stamp);
    return *spelling;
  }

  void read_row(int row) {
    const Spelling date = date_of(row);
    Spelling time = date;
    if (columns_.time_of_day != none) {
      const auto read = parse_spelling(table_.cell(row, columns_.time_of_day));
      if (!read || !read->seconds) fail_to_read(row, columns_.time_of_day);
      time = *read;
    }
    if (!time.until && columns_.end != none) {
      if (const auto end = parse_spelling(table_.cell(row, columns_.end)))
        time.until = end->seconds;
    }
    if (dates_.empty() || dates_.back().numbers != date.date || dates_.back().form != date.form) {
      if (count(dates_) == most_days)
        fail(table_.origin(row), "the table has more than the limit of {} days", most_days);
      dates_.push_back({date.form, date.date, date.dotted, row, 0});
    }
    ++dates_.back().rows;
    const int seconds = time.seconds.value_or(0);
    out_.timed |= seconds > 0;
    const int length = time.until ? (*time.until - seconds + day_seconds) % day_seconds : 0;
    out_.rows.push_back(
        {.seconds = seconds, .length = length, .utc_offset = time.utc_offset, .row = row});
    named_offsets_ |= time.named_offset;
    if (!time.zone.empty() && !out_.conventions.zone)
      out_.conventions.zone = Zone::named(std::string(time.zone), table_.origin(row));
  }

  void settle_days() {
    const Dates dates = settle_dates(dates_, out_.conventions, table_,
                                     columns_.stamp != none ? columns_.stamp : columns_.day);
    out_.conventions.date_order = dates.order;
    out_.conventions.typical_year = dates.typical_year;
    auto stamp = out_.rows.begin();
    for (int i = 0; i < count(dates_); ++i) {
      for (int k = 0; k < dates_[i].rows; ++k) stamp++->day = dates.days[i];
    }
  }

  /// From a column of hours, or of a day's numbered intervals.
  void read_hours() {
    int least = 9999;
    int most = 0;
    int most_minutes = 0;
    for (RowStamp& stamp : out_.rows) {
      stamp.seconds = whole(stamp.row, columns_.hour);
      least = std::min(least, stamp.seconds);
      most = std::max(most, stamp.seconds);
      if (columns_.minute != none)
        most_minutes = std::max(most_minutes, whole(stamp.row, columns_.minute));
    }
    const bool military = most >= 2300 && most <= 2400;
    const bool from_one = !military && least >= 1 && (most >= 24 || most_minutes == 60);
    const int interval = military      ? 0
                         : most <= 25  ? 3600
                         : most <= 50  ? 1800
                         : most <= 100 ? 900
                                       : 300;
    out_.timed = true;
    out_.numbered = !military && columns_.minute == none;
    for (RowStamp& stamp : out_.rows) {
      const int number = stamp.seconds;
      if (!military && number > 300) fail_to_read(stamp.row, columns_.hour);
      stamp.seconds = military ? number / 100 * 3600 + number % 100 * 60
                               : (number - (from_one ? 1 : 0)) * interval;
      if (columns_.quarter != none) stamp.seconds += 900 * (whole(stamp.row, columns_.quarter) - 1);
      if (columns_.minute != none) stamp.seconds += 60 * whole(stamp.row, columns_.minute);
    }
    // Hour 1 is the first of the day, whichever end it is named for; but its minute 60 is an end.
    if (from_one) out_.conventions.mark = most_minutes == 60 ? StampMark::end : StampMark::start;
    out_.conventions.sampled |= from_one && most_minutes > 0 && most_minutes < 60;
  }

  void settle_offsets() {
    const auto has_offset = [](const RowStamp& stamp) { return stamp.utc_offset.has_value(); };
    const bool first = has_offset(out_.rows[0]);
    const auto odd = std::ranges::find(out_.rows, !first, has_offset);
    if (odd == out_.rows.end()) {
      const Zone stated(std::chrono::seconds(out_.rows[0].utc_offset.value_or(0)));
      if (first && !(named_offsets_ && out_.conventions.zone)) out_.conventions.zone = stated;
      return;
    }
    // Some exports name the clock only in the hours when it changes.
    if (!named_offsets_) {
      fail(table_.origin(odd->row), "\"{}\": either every stamp gives its offset from UTC, or none",
           table_.cell(odd->row,
                       columns_.time_of_day != none ? columns_.time_of_day : columns_.stamp));
    }
    for (RowStamp& stamp : out_.rows) stamp.utc_offset.reset();
  }

  void put_oldest_first() {
    std::vector<RowStamp>& rows = out_.rows;
    int days = 0;
    int hours = 0;
    for (int i = 1; i < count(rows); ++i) {
      const int step = rows[i].clock() > rows[i - 1].clock() ? 1 : -1;
      (rows[i].day == rows[i - 1].day ? hours : days) +=
          rows[i].clock() == rows[i - 1].clock() ? 0 : step;
    }
    out_.newest_first = days < 0 || hours < 0;
    if (hours < 0 || (hours == 0 && days < 0)) std::ranges::reverse(rows);
    // The days may run one way and the hours within them the other.
    if (days * hours < 0) std::ranges::stable_sort(rows, {}, &RowStamp::day);
  }

  void spread_across() {
    const std::vector<int>& across = columns_.across;
    std::vector<int> seconds;
    out_.numbered = kind_of(layout_.titles[across[0]]) != CellKind::time_of_day;
    const int interval = day_seconds / (count(across) / 24 * 24 + (count(across) < 24 ? 1 : 0));
    for (const int column : across) {
      const int time =
          out_.numbered
              ? count(seconds) * interval
              : parse_spelling(layout_.titles[column]).value_or(Spelling()).seconds.value_or(0);
      seconds.push_back(time == 0 && !seconds.empty() ? day_seconds : time);
    }
    if (out_.numbered) out_.conventions.mark = StampMark::start;
    if (out_.rows.size() * across.size() > most_rows)
      fail({table_.file}, "the table has more than the limit of {} intervals", most_rows);
    std::vector<RowStamp> spread;
    spread.reserve(out_.rows.size() * across.size());
    for (const RowStamp& day : out_.rows) {
      for (int k = 0; k < count(across); ++k)
        spread.push_back({day.day, seconds[k], 0, day.utc_offset, day.row, across[k]});
    }
    out_.rows = std::move(spread);
    out_.timed = true;
  }

  /// Days that run to 24:00, and never start at 00:00, are stamped at the ends of their intervals.
  void find_mark() {
    const auto any_at = [&](int time) {
      return std::ranges::count(out_.rows, time, &RowStamp::seconds) > 0;
    };
    if (!out_.timed) out_.conventions.mark = StampMark::start;
    if (!out_.conventions.mark)
      out_.conventions.mark = any_at(day_seconds) && !any_at(0) ? StampMark::end : StampMark::start;
    if (out_.conventions.mark != StampMark::end || any_at(day_seconds - 120)) return;
    for (RowStamp& stamp : out_.rows) {
      if (stamp.seconds == day_seconds - 60) stamp.seconds = day_seconds;  // Meters' 23:59.
    }
  }

  const Table& table_;
  const Layout& layout_;
  const TimeColumns& columns_;
  std::vector<WrittenDate> dates_;
  bool named_offsets_ = false;
  Stamps out_;
};

}  // namespace

Stamps read_stamps(const Table& table, const Layout& layout, const TimeColumns& columns,
                   const Conventions& known) {
  return StampReader(table, layout, columns, known).read();
}

}  // namespace firmgrid
