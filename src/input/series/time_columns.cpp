#include "input/series/time_columns.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

class TimeColumnFinder {
 public:
  TimeColumnFinder(const Table& table, const Layout& layout) : table_(table), layout_(layout) {
    first_ = *std::ranges::find_if_not(layout.rows, [&](int row) { return table.blank(row); });
  }

  TimeColumns find(const std::optional<std::string>& known_title) {
    find_stamp();
    if (out_.stamp == none) find_parts();
    if (!out_.has_dates()) find_other_stamp();
    const bool timed = out_.stamp != none && contains(table_.cell(first_, out_.stamp), ":");
    if (!timed) find_time_of_day();
    if (out_.has_dates() && !timed && out_.time_of_day == none && out_.hour == none)
      find_across(known_title);
    for (int column = 0; column < layout_.columns(); ++column) {
      const CellKind kind = layout_.kinds[column];
      if (kind == CellKind::date || kind == CellKind::time_of_day) out_.all.push_back(column);
    }
    out_.all.insert(out_.all.end(), {out_.stamp, out_.year, out_.month, out_.day, out_.hour,
                                     out_.minute, out_.quarter});
    return std::move(out_);
  }

 private:
  [[nodiscard]] int number_titled(std::string_view names) const {
    for (int column = 0; column < layout_.columns(); ++column) {
      if (layout_.kinds[column] == CellKind::number && is_one_of(layout_.titles[column], names))
        return column;
    }
    return none;
  }

  /// A date that never changes, such as that of the export, does not tell the rows' time.
  [[nodiscard]] bool varies(int column) const {
    return std::ranges::any_of(layout_.rows, [&](int row) {
      return !table_.blank(row) && table_.cell(row, column) != table_.cell(first_, column);
    });
  }

  /// The first that is not an end, and the first that is.
  int choose(CellKind kind) {
    std::vector<int> columns;
    for (int column = 0; column < layout_.columns(); ++column) {
      if (layout_.kinds[column] == kind) columns.push_back(column);
    }
    if (columns.empty()) return none;
    const auto rank = [&](int c) {
      return (varies(c) ? 0 : 2) + (titles_an_end(layout_.titles[c]) ? 1 : 0);
    };
    const int best = columns.size() == 1 ? columns[0] : std::ranges::min(columns, {}, rank);
    for (const int column : columns) {
      if (column != best && titles_an_end(layout_.titles[column])) out_.end = column;
    }
    return best;
  }

  void find_stamp() { out_.stamp = choose(CellKind::date); }

  void find_parts() {
    const int year = number_titled("year yr yyyy jahr année annee año anno");
    const int month = number_titled("month mo mon monat mois mes mese");
    const int day = month != none  ? number_titled("day dy dd tag jour dia día giorno")
                    : year != none ? number_titled("doy dayofyear")
                                   : none;
    if (day != none) std::tie(out_.year, out_.month, out_.day) = std::tuple(year, month, day);
  }

  /// A column of numbers may be a date. One that tells the time in a way that we cannot read must
  /// be refused: passing over it would align the rows by position, whatever their real step.
  void find_other_stamp() {
    for (int column = 0; column < layout_.columns() && out_.stamp == none; ++column) {
      const std::string& title = layout_.titles[column];
      const std::string_view cell = table_.cell(first_, column);
      const auto marks = [&](char mark) { return std::ranges::count(cell, mark); };
      const bool looks = layout_.kinds[column] == CellKind::text &&
                         std::ranges::any_of(cell, is_digit) &&
                         (marks(':') > 0 || marks('/') > 1 || marks('-') > 1 || marks('.') > 1);
      const double number = parse_time_count(cell).value_or(none);
      const bool large = number >= 1e9 || (number >= 1.9e7 && number < 2.2e7);
      const bool titled = is_one_of(title,
                                    "time date datetime timestamp utctimestamp datum zeit "
                                    "zeitstempel hourend hourending unixtime epoch") ||
                          (large && has_word(title, "time date timestamp utc epoch unix ts"));
      const bool counts_rows = number == 0 || number == 1;
      if (layout_.kinds[column] != CellKind::time_of_day && (looks || (titled && !counts_rows)))
        out_.stamp = column;
    }
  }

  void find_time_of_day() {
    out_.time_of_day = choose(CellKind::time_of_day);
    if (out_.time_of_day != none) return;
    const int minute = number_titled("minute minutes");
    if (!out_.has_dates()) {
      if (minute != none)
        fail(table_.origin(first_), "a column of minutes needs the date beside it");
      return;
    }
    // With one row a day, a column "hour" is a value, such as the hour of the peak.
    const int date = out_.stamp != none ? out_.stamp : out_.day;
    const auto repeats = [&](int a, int b) { return table_.cell(a, date) == table_.cell(b, date); };
    if (std::ranges::adjacent_find(layout_.rows, repeats) == layout_.rows.end()) return;
    out_.hour = number_titled(
        "hour hr hh stunde heure hora ora uur hourending hourend he deliveryhour hourbeginning "
        "hourofday period settlementperiod tradingperiod interval time");
    if (out_.hour == out_.stamp) out_.hour = none;
    if (out_.hour == none) return;
    out_.minute = minute;
    out_.quarter = number_titled("deliveryinterval quarter");
  }

  void find_across(const std::optional<std::string>& known_title) {
    std::vector<int> clocks;
    std::vector<int> numbered;
    for (int column = 0; column < layout_.columns(); ++column) {
      const std::string& title = layout_.titles[column];
      if (kind_of(title) == CellKind::time_of_day) clocks.push_back(column);
      const auto number = interval_number(title);
      if (number &&
          (numbered.empty()
               ? *number <= 1
               : number == interval_number(layout_.titles[numbered.back()]).value_or(0) + 1))
        numbered.push_back(column);
    }
    constexpr std::array counts{24, 25, 48, 50, 96, 100, 288};
    if (std::ranges::count(counts, count(numbered)) == 0) numbered.clear();
    out_.across = clocks.size() >= 4 ? clocks : numbered;
    // Whoever asks for one of them by name means a daily series.
    if (std::ranges::any_of(out_.across, [&](int c) { return layout_.titles[c] == known_title; }))
      out_.across.clear();
  }

  const Table& table_;
  const Layout& layout_;
  int first_ = 0;
  TimeColumns out_;
};

}  // namespace

TimeColumns find_time_columns(const Table& table, const Layout& layout,
                              const std::optional<std::string>& known_title) {
  return TimeColumnFinder(table, layout).find(known_title);
}

bool titles_an_end(std::string_view title) {
  const bool ends = has_word(title, "end ending ende bis fin until to he") ||
                    is_one_of(title, "hourending hourend endtime enddate intervalend periodend");
  return ends && !has_word(title, "start begin beginning from von");
}

std::optional<int> interval_number(std::string_view title) {
  const std::string name = folded(title);
  const std::size_t digits = std::ranges::find_if(name, is_digit) - name.begin();
  const std::string prefix = name.substr(0, digits);
  if (!prefix.empty() && !is_one_of(prefix, "h hr hour he hh p period interval stunde hora"))
    return std::nullopt;
  const double number = parse_number(std::string_view(name).substr(digits)).value_or(none);
  return number >= 0 && number < 1000 ? std::optional(static_cast<int>(number)) : std::nullopt;
}

}  // namespace firmgrid
