#include "input/series/series_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "input/tables/stamp_spelling.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

Conventions merged(Conventions own, const Conventions& providers) {
  if (!own.zone) own.zone = providers.zone;
  if (!own.mark) own.mark = providers.mark;
  if (!own.date_order) own.date_order = providers.date_order;
  own.typical_year |= providers.typical_year;
  own.sampled |= providers.sampled;
  return own;
}

bool is_usual_marker(double value) {
  constexpr std::array markers{-999.0,  -999.9,  -999.99,  -9900.0,
                               -9999.0, -9999.9, -99999.0, -999999.0};
  return value <= -999 && std::ranges::count(markers, value) > 0;
}

}  // namespace

SeriesFile::SeriesFile(Table table, const ReadingOptions& options)
    : table_(std::move(table)),
      layout_(find_layout(table_, options.choice.column)),
      provider_(recognise_provider(table_, layout_)),
      decimal_(options.conventions.decimal) {
  keep_rows_where(options.where);
  check_widths(table_, layout_);
  time_ = find_time_columns(table_, layout_, options.choice.column);
  // Months and days without a year are only labels, unless they make up a whole one.
  const bool labels = time_.stamp == none && time_.year == none &&
                      (count(layout_.rows) * std::max(1, count(time_.across)) < 8760 ||
                       parse_number(table_.cell(layout_.first_row, time_.month)) != 1);
  const Conventions& asked = options.conventions;
  dated_in_parts_ = time_.stamp == none && provider_.name.empty() && time_.across.empty() &&
                    !asked.zone && !asked.mark;
  if (!time_.has_dates() || labels) {
    time_.across.clear();
    lay_by_position();
    return;
  }
  try {
    stamps_ = read_stamps(table_, layout_, time_, merged(asked, provider_.conventions));
  } catch (const InputError& error) {
    give_up_dates(error);
  }
}

/// Columns of years, months and days may be mere labels, so the rows can do without them.
void SeriesFile::give_up_dates(const InputError& error) {
  if (!dated_in_parts_) throw error;
  layout_.warnings.push_back(fmt::format(
      "{}. So the columns of dates are ignored, and each row is one step", error.what()));
  stamps_.reset();
  time_.time_of_day = none;
  lay_by_position();
}

void SeriesFile::keep_rows_where(const std::map<std::string, std::string>& where) {
  for (const auto& condition : where) {
    const auto titled = std::ranges::find(layout_.titles, folded(condition.first), folded);
    const Origin origin = table_.origin(std::max(layout_.header_row, 0));
    if (titled == layout_.titles.end())
      fail_unknown(origin, "column", condition.first, layout_.titles);
    const int column = static_cast<int>(titled - layout_.titles.begin());
    const std::string wanted = lowercase(condition.second);
    std::vector<std::string> seen;
    std::erase_if(layout_.rows, [&](int row) {
      if (seen.size() < 100) seen.emplace_back(table_.cell(row, column));
      return table_.blank(row) || lowercase(table_.cell(row, column)) != wanted;
    });
    if (layout_.rows.empty()) fail_unknown(origin, *titled, condition.second, seen);
  }
}

/// Stamps prove whether a blank row hides a gap. Without them it must count as one, unless the
/// whole table is double-spaced.
void SeriesFile::lay_by_position() {
  std::vector<int> rows = layout_.rows;
  bool double_spaced = rows.size() > 4;
  for (int i = 0; i < count(rows); ++i) double_spaced &= table_.blank(rows[i]) == (i % 2 == 1);
  if (double_spaced || time_.time_of_day != none)
    std::erase_if(rows, [&](int row) { return table_.blank(row); });
  axis_.slots.reserve(rows.size());
  for (const int row : rows) axis_.slots.push_back({row});
  if (time_.time_of_day == none) return;
  const auto time_in = [&](int i) {
    return parse_spelling(table_.cell(rows[i], time_.time_of_day))
        .value_or(Spelling())
        .seconds.value_or(none);
  };
  const int step = count(rows) > 1 ? time_in(1) - time_in(0) : 0;
  for (int i = 0; i < count(rows); ++i) {
    const std::int64_t due = (i + (time_in(0) == step ? 1L : 0L)) * step;
    if (step > 0 && time_in(i) % 86400 == due % 86400) continue;
    fail(table_.origin(rows[i]), "\"{:.60}\": times without dates must run evenly from midnight",
         table_.cell(rows[i], time_.time_of_day));
  }
  axis_.step = std::chrono::seconds(step);
}

std::optional<Zone> SeriesFile::zone() const {
  return stamps_ ? stamps_->conventions.zone : std::nullopt;
}

bool SeriesFile::is_empty(const RowStamp& stamp, const std::vector<int>& columns) const {
  const auto empty = [&](int column) {
    const std::string_view cell = table_.cell(stamp.row, column);
    return cell.find_first_of("123456789") == std::string_view::npos;
  };
  if (stamp.column != none) return empty(stamp.column);
  // A zero may fill an hour that never was, but in one that repeats it is a value.
  return std::ranges::all_of(columns, [&](int column) {
    const bool zero = contains(table_.cell(stamp.row, column), "0");
    return empty(column) &&
           (!zero || (axis_.zone.has_rules() && !axis_.zone.instant(stamp.clock(), {})));
  });
}

void SeriesFile::place(const Zone& zone) {
  if (!stamps_ || !axis_.slots.empty()) return;
  axis_.zone = stamps_->conventions.zone.value_or(zone);
  const std::vector<int> columns = value_columns();
  try {
    axis_ = place_stamps(*stamps_, axis_.zone, table_,
                         [&](const RowStamp& stamp) { return is_empty(stamp, columns); });
    stamps_->rows = std::vector<RowStamp>();
  } catch (const InputError& error) {
    give_up_dates(error);
  }
}

std::vector<int> SeriesFile::value_columns() const {
  if (!time_.across.empty()) return {time_.across[0]};
  std::vector<int> columns;
  for (int column = 0; column < layout_.columns(); ++column) {
    const CellKind kind = layout_.kinds[column];
    const bool titled = !layout_.titles[column].empty();
    if (std::ranges::count(time_.all, column) > 0) continue;
    if ((kind == CellKind::number && (titled || layout_.header_row == none || column > 0)) ||
        (kind == CellKind::blank && titled))
      columns.push_back(column);
  }
  return columns;
}

/// Whether a column only numbers the rows, names the meter, or is empty.
bool SeriesFile::is_label(int column) const {
  const std::string& name = layout_.titles[column];
  if (layout_.kinds[column] == CellKind::blank) return true;
  const bool counter =
      name.empty() || has_word(name, "hour hours time step index no nr row period interval stunde");
  const bool identity = has_word(name, "id number serial account mprn mpan nmi ean");
  if (!unit_in(name).empty() || !(counter || identity)) return false;
  std::optional<double> last;
  return std::ranges::all_of(layout_.rows, [&](int row) {
    const auto value = parse_number(table_.cell(row, column));
    const bool follows = !last || !value || *value == *last + (identity ? 0 : 1) ||
                         (counter && *value <= 1 && *last >= 23);
    if (value) last = value;
    return follows;
  });
}

int SeriesFile::only_column() const {
  std::vector<int> columns = value_columns();
  if (columns.size() > 1) std::erase_if(columns, [&](int column) { return is_label(column); });
  return columns.size() == 1 ? columns[0] : none;
}

std::string SeriesFile::title(int column) const {
  if (!time_.across.empty()) return "one row a day";
  return layout_.titles[column].empty() ? fmt::format("column {}", column + 1)
                                        : layout_.titles[column];
}

std::string SeriesFile::unit(int column) const {
  if (!layout_.units[column].empty()) return layout_.units[column];
  if (std::string named = unit_in(layout_.titles[column]); !named.empty()) return named;
  for (int other = 0; other < layout_.columns() && column == only_column(); ++other) {
    if (layout_.kinds[other] != CellKind::text) continue;
    const std::string_view first = table_.cell(layout_.rows[0], other);
    std::string named = unit_in(first);
    if (named.empty()) continue;
    for (const int row : layout_.rows) {
      const std::string_view cell = table_.cell(row, other);
      if (cell != first && !cell.empty() && unit_in(cell) != named)
        fail(table_.origin(row), "the unit here is \"{:.60}\", but above it is \"{:.60}\"", cell,
             first);
    }
    return named;
  }
  return "";
}

/// As spelt; else in any letter case; else without punctuation; else without its unit.
std::vector<int> SeriesFile::columns_named(std::string_view name) const {
  using Spell = std::string (*)(std::string_view);
  constexpr std::array<Spell, 4> spellings{
      [](std::string_view text) { return std::string(text); }, lowercase, folded,
      [](std::string_view text) { return folded(bare_title(text)); }};
  for (const Spell spell : spellings) {
    std::vector<int> found;
    const std::string wanted = spell == spellings.back() ? folded(name) : spell(name);
    for (int column = 0; column < layout_.columns() && !wanted.empty(); ++column) {
      const bool tells_time = column == time_.stamp || column == time_.time_of_day;
      if (!tells_time && spell(title(column)) == wanted) found.push_back(column);
    }
    if (!found.empty()) return time_.across.empty() ? found : value_columns();
  }
  const int weather = weather_column(layout_, name);
  return weather == none ? std::vector<int>() : std::vector{weather};
}

int SeriesFile::column_named(std::string_view name) const {
  const std::vector<int> found = columns_named(name);
  return found.size() == 1 ? found[0] : none;
}

int SeriesFile::find_column(const std::optional<std::string>& name, const Origin& asked_at) const {
  const int found = name ? column_named(*name) : only_column();
  if (found != none) return found;
  std::vector<std::string> titles;
  for (const int column : value_columns()) titles.push_back(title(column));
  for (int column = 0; titles.empty() && column < layout_.columns(); ++column) {
    // Its refusal names the first cell that is no number.
    if (std::ranges::count(time_.all, column) == 0) return column;
  }
  if (titles.empty())
    fail(table_.origin(layout_.first_row), "this table has time stamps but no values");
  if (!name)
    fail(asked_at, "say which column of {} to read: {}", table_.file, fmt::join(titles, ", "));
  if (!time_.across.empty())
    fail(asked_at, "{} has one row a day, so leave out the column", table_.file);
  if (layout_.header_row == none && titles.size() == 1)
    fail(asked_at, "{} has no header, so leave out the column", table_.file);
  const std::size_t matches = columns_named(*name).size();
  if (matches == 0) fail_unknown(asked_at, "column", *name, titles, table_.file);
  fail(table_.origin(std::max(layout_.header_row, 0)), "{} columns are named \"{}\"", matches,
       *name);
}

void SeriesFile::read_values(int column, bool energy, RawSeries& raw) const {
  const std::vector<int> columns = time_.across.empty() ? std::vector{column} : time_.across;
  const char decimal = decimal_ != 0
                           ? decimal_
                           : find_decimal_mark(table_, layout_.rows, columns,
                                               provider_.conventions.decimal, raw.warnings);
  raw.series.values.reserve(axis_.slots.size());
  raw.lines.reserve(axis_.slots.size());
  for (const Slot& slot : axis_.slots) {
    const std::string_view cell =
        slot.shared_by == 0 ? ""
                            : table_.cell(slot.row, slot.column != none ? slot.column : column);
    const auto value = parse_localised(cell, decimal);
    if (!value && !cell.empty() && !marks_missing(cell)) {
      fail(table_.origin(slot.row),
           "\"{:.60}\" in column \"{}\" is not a plain number; write it as 1234{}5, without a unit",
           cell, title(column), decimal);
    }
    if (value && std::abs(*value) > 1e18)
      fail(table_.origin(slot.row), "{:g} is too large to be data", *value);
    raw.series.values.push_back(value ? *value / (energy ? slot.shared_by : 1) + 0.0
                                      : missing_value);
    raw.lines.push_back(table_.line(slot.row));
  }
}

/// -999 and its kin mark a missing value, unless real values come near them.
void SeriesFile::mark_missing(int column, const std::vector<double>& markers,
                              std::vector<double>& values) const {
  const bool marked =
      std::ranges::none_of(values, [](double v) { return v < -200 && !is_usual_marker(v); });
  const auto limit = provider_.missing_from.find(column);
  const double too_high = limit == provider_.missing_from.end() ? infinity : limit->second;
  for (double& value : values) {
    if ((marked && is_usual_marker(value)) || value >= too_high ||
        std::ranges::count(markers, value) > 0)
      value = missing_value;
  }
}

RawSeries SeriesFile::read(int column, const std::vector<double>& markers,
                           std::optional<bool> energy) const {
  RawSeries raw{.file = table_.file, .unit = unit(column), .spacing = axis_.step};
  read_values(column,
              energy.value_or(power_unit_named(raw.unit).value_or(PowerUnit()).per_interval), raw);
  std::vector<double>& values = raw.series.values;
  mark_missing(column, markers, values);
  if (!stamps_) return raw;
  raw.start = axis_.start - (std::ranges::count(provider_.ending_columns, column) > 0
                                 ? axis_.step
                                 : std::chrono::seconds(0));
  raw.zone = axis_.zone;
  raw.typical_year = stamps_->conventions.typical_year;
  raw.dated_in_parts = dated_in_parts_;
  for (const int first : axis_.leap_days) {
    const int day = static_cast<int>(std::chrono::days(1) / axis_.step);
    if (first < day) continue;
    std::copy_n(values.begin() + first - day, day, values.begin() + first);
    raw.warnings.push_back(
        located(table_.origin(axis_.slots[first].row),
                "the file leaves out 29 February, so the day before stands in for it"));
  }
  return raw;
}

std::optional<double> SeriesFile::wind_height(int column) const {
  const auto titled = height_in(title(column));
  return titled ? titled : provider_.wind_height;
}

std::size_t SeriesFile::bytes_held() const {
  return table_.bytes_held() + sizeof(int) * (layout_.rows.capacity() + layout_.notes.capacity()) +
         sizeof(Slot) * axis_.slots.capacity() +
         (stamps_ ? sizeof(RowStamp) * stamps_->rows.capacity() : 0);
}

Warnings SeriesFile::warnings() const {
  Warnings all = table_.warnings;
  all.insert(all.end(), layout_.warnings.begin(), layout_.warnings.end());
  return all;
}

}  // namespace firmgrid
