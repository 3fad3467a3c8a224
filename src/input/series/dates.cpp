#include "input/series/dates.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

using CivilDate = std::chrono::year_month_day;

/// Stands in for a missing year. It is a leap year.
constexpr int no_year = 4;

CivilDate in_order(const WrittenDate& date, DateOrder order) {
  const auto [a, b, c] = date.numbers;
  const auto make = [](int year, int month, int day) {
    const bool plausible =
        month >= 1 && month <= 12 && day >= 1 && day <= 31 && year >= 0 && year <= 9999;
    return plausible ? std::chrono::year(year == 0 ? no_year : year) / month / day : CivilDate();
  };
  if (date.form == DateForm::settled) return make(a, b, c);
  const bool short_year = date.form == DateForm::short_year;
  if (order == DateOrder::year_first) return short_year ? make(full_year(a), b, c) : CivilDate();
  const int year = short_year ? full_year(c) : c;
  return order == DateOrder::day_first ? make(year, b, a) : make(year, a, b);
}

struct OrderTrial {
  DateOrder order;
  int valid = 0;  ///< How many dates are, before the first that is not.
  int next_days = 0;
};

OrderTrial try_order(const std::vector<WrittenDate>& written, DateOrder order) {
  OrderTrial trial{order};
  std::chrono::local_days last;
  for (; trial.valid < count(written); ++trial.valid) {
    const CivilDate date = in_order(written[trial.valid], order);
    if (!date.ok()) break;
    const std::chrono::local_days day(date);
    trial.next_days += std::abs((day - std::exchange(last, day)).count()) == 1 ? 1 : 0;
  }
  return trial;
}

DateOrder find_order(const std::vector<WrittenDate>& written, const Table& table, int column) {
  std::vector<OrderTrial> trials;
  for (const DateOrder order :
       {DateOrder::day_first, DateOrder::month_first, DateOrder::year_first})
    trials.push_back(try_order(written, order));
  std::ranges::stable_sort(trials, std::greater(),
                           [](auto& t) { return std::pair(t.valid, t.next_days); });
  const OrderTrial& best = trials[0];
  const OrderTrial& rival = trials[1];
  if (best.valid < count(written) || rival.valid < count(written)) return best.order;
  const auto differs = [&](auto& date) {
    return in_order(date, best.order) != in_order(date, rival.order);
  };
  const auto doubt = std::ranges::find_if(written, differs);
  if (doubt == written.end() || (doubt->dotted && best.order == DateOrder::day_first))
    return best.order;
  // Hours run on from one day into the next, not into the next month. Rows of a day may do either.
  const bool runs_on =
      written.size() > 12 || std::ranges::max(written, {}, &WrittenDate::rows).rows > 1;
  if (runs_on && best.next_days > rival.next_days) return best.order;
  fail(table.origin(doubt->row),
       "\"{}\" may have its day or its month first, and no other row settles it; say date_order = "
       "\"day-first\" or \"month-first\"",
       table.cell(doubt->row, column));
}

/// Whether the months follow one another while the years jump.
bool years_jump(const std::vector<CivilDate>& dates) {
  bool jumps = false;
  for (std::size_t i = 1; i < dates.size(); ++i) {
    const auto& [earlier, later] =
        std::minmax(dates[i - 1], dates[i], [](auto& a, auto& b) { return a.month() < b.month(); });
    const unsigned months = unsigned(later.month()) - unsigned(earlier.month());
    const bool new_year = months == 11 && i + 1 == dates.size();
    if (months > 1 && !new_year) return false;
    if (later.year() == earlier.year() || new_year) continue;
    // A month's last interval may be stamped with the first day of the next.
    const bool turn = (i > 1 && dates[i - 2].month() != later.month()) ||
                      (i + 1 < dates.size() && dates[i + 1].month() != later.month());
    if (months == 0 && !turn) return false;
    jumps = true;
  }
  return jumps && dates.size() <= 400;
}

void move_into_one_year(std::vector<CivilDate>& dates) {
  const bool leap = std::ranges::any_of(dates, [](const CivilDate& date) {
    return date.month() / date.day() == std::chrono::February / 29;
  });
  std::chrono::year year =
      dates[0].year() == std::chrono::year(no_year) ? std::chrono::year(2001) : dates[0].year();
  while (year.is_leap() != leap) --year;
  for (std::size_t i = 0; i < dates.size(); ++i) {
    if (i > 0 && dates[i].month() == std::chrono::January &&
        dates[i - 1].month() == std::chrono::December)
      ++year;
    dates[i] = year / dates[i].month() / dates[i].day();
  }
}

}  // namespace

Dates settle_dates(const std::vector<WrittenDate>& written, const Conventions& conventions,
                   const Table& table, int column) {
  Dates result;
  if (std::ranges::any_of(written, [](auto& date) { return date.form != DateForm::settled; }))
    result.order =
        conventions.date_order ? *conventions.date_order : find_order(written, table, column);
  std::vector<CivilDate> dates;
  for (const WrittenDate& date : written) {
    dates.push_back(in_order(date, result.order.value_or(DateOrder::day_first)));
    if (dates.back().ok()) continue;
    constexpr std::array orders{" with the day first", " with the month first",
                                " with the year first"};
    fail(table.origin(date.row), "cannot read the time stamp \"{}\": there is no such date{}",
         table.cell(date.row, column),
         date.form == DateForm::settled
             ? ""
             : orders.at(static_cast<int>(result.order.value_or(DateOrder{}))));
  }
  const bool mixed_years = dates[0].year() == std::chrono::year(no_year) || years_jump(dates);
  if (mixed_years) move_into_one_year(dates);
  result.typical_year = mixed_years || (conventions.typical_year && dates.size() <= 367);
  for (const CivilDate& date : dates) result.days.emplace_back(date);
  return result;
}

}  // namespace firmgrid
