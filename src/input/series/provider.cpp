#include "input/series/provider.hpp"

#include <algorithm>
#include <cmath>

#include "base/input_limits.hpp"
#include "base/text.hpp"
#include "input/tables/stamp_spelling.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

std::optional<double> first_number_in(std::string_view text) {
  const std::size_t start = text.find_first_of("-0123456789");
  if (start == std::string_view::npos) return std::nullopt;
  std::string number(text.substr(start, text.find_first_not_of(".,0123456789", start + 1) - start));
  while (!number.empty() && !is_digit(number.back())) number.pop_back();
  std::ranges::replace(number, ',', '.');
  // Open-Meteo writes a longitude of 0 as 2.4e-07.
  const std::string_view rest = text.substr(start + number.size());
  if (rest.starts_with("e-") || rest.starts_with("E-"))
    number += rest.substr(0, rest.find_first_not_of("0123456789", 2));
  return parse_number(number);
}

class Recogniser {
 public:
  Recogniser(const Table& table, Layout& layout) : table_(table), layout_(layout) {
    std::size_t bytes = 0;
    for (const int row : layout.notes) {
      if (count(note_rows_) == 2000 || bytes > most_row_bytes) break;
      note_rows_.push_back(row);
      for (int column = 0; column < table.width(row); ++column)
        bytes += table.cell(row, column).size();
    }
    // An EPW file has no header, so one of its notes may have been taken for one.
    if (layout.header_row != none) note_rows_.push_back(layout.header_row);
    for (const int row : note_rows_) {
      for (int column = 0; column < table.filled_width(row); ++column)
        notes_.append(table.cell(row, column)) += ' ';
      notes_ += '\n';
    }
    lower_notes_ = lowercase(notes_);
  }

  Provider recognise() {
    static_cast<void>(epw() || tmy3() || nsrdb() || pvgis() || nasa_power() || open_meteo() ||
                      ninja() || open_power_system_data() || smard() || entsoe() || ercot());
    take_units_from_json();
    const auto latitude = noted("latitude");
    const auto longitude = noted("longitude");
    if (!out_.site) set_site(latitude, longitude);
    return std::move(out_);
  }

 private:
  [[nodiscard]] bool says(std::string_view text) const { return contains(lower_notes_, text); }

  [[nodiscard]] int titled(std::string_view names) const {
    return titled_where(
        [&](const std::string& title) { return is_one_of(bare_title(title), names); });
  }

  template <class Test>
  [[nodiscard]] int titled_where(const Test& test) const {
    const auto found = std::ranges::find_if(layout_.titles, test);
    return found == layout_.titles.end() ? none : static_cast<int>(found - layout_.titles.begin());
  }

  [[nodiscard]] std::optional<double> number_at(int row, int column) const {
    const std::string_view cell = table_.cell(row, column);
    return kind_of(cell) == CellKind::number ? first_number_in(cell) : std::nullopt;
  }

  /// The number that follows `key` in a note: in its cell, in the next, or in the one below.
  [[nodiscard]] std::optional<double> noted(std::string_view key) const {
    for (const int row : note_rows_) {
      for (int column = 0; row != layout_.header_row && column < table_.width(row); ++column) {
        const std::string cell = lowercase(table_.cell(row, column));
        const std::size_t at = cell.find(key);
        if (at == std::string::npos) continue;
        auto number = first_number_in(std::string_view(cell).substr(at + key.size()));
        if (!number) number = number_at(row, column + 1);
        if (!number && row + 1 < table_.rows()) number = number_at(row + 1, column);
        if (number) return number;
      }
    }
    return std::nullopt;
  }

  void set_site(std::optional<double> latitude, std::optional<double> longitude) {
    if (latitude && longitude && std::abs(*latitude) <= 90 && std::abs(*longitude) <= 180)
      out_.site = {*latitude, *longitude};
  }

  void set_hours_ahead(std::optional<double> hours) {
    if (hours && std::abs(*hours) <= 14)
      out_.conventions.zone = Zone(std::chrono::seconds(std::lround(*hours * 3600)));
  }

  void set_custom_zone(const std::string& name) {
    out_.conventions.zone = Zone::named(name, {table_.file});
    out_.zone_is_custom = true;
  }

  void set_unit(std::string_view title, std::string_view unit) {
    const int column = titled_where([&](const std::string& one) { return one == title; });
    if (column != none && layout_.units[column].empty()) layout_.units[column] = trim(unit);
  }

  /// From a legend such as "P: PV system power (W)".
  void take_units_from_legend() {
    for (std::string_view note : split(notes_, '\n')) {
      note = trim(note);
      const std::string_view title = note.substr(0, note.find_first_of(": "));
      set_unit(title, unit_in(note));
      // A unit that we do not know must not pass for none.
      const std::size_t open = note.rfind('(');
      if (open > title.size() && open < note.size() && note.ends_with(')'))
        set_unit(title, unbracketed(note.substr(open)));
    }
  }

  /// From "T2M/units" (NASA POWER, PVGIS), "units/t2m" (Renewables.ninja) or "hourly_units/t2m"
  /// (Open-Meteo).
  void take_units_from_json() {
    for (std::string_view note : split(notes_, '\n')) {
      const std::size_t colon = note.find(": ");
      const std::size_t slash = note.find('/');
      if (!note.starts_with("# ") || colon == std::string_view::npos || slash > colon) continue;
      const std::string_view parent = note.substr(2, slash - 2);
      const std::string_view key = note.substr(slash + 1, colon - slash - 1);
      if (key == "units") set_unit(parent, note.substr(colon + 2));
      if (parent == "units" || parent.ends_with("_units")) set_unit(key, note.substr(colon + 2));
    }
  }

  bool epw() {
    if (layout_.notes.empty() || folded(table_.cell(layout_.notes[0], 0)) != "location" ||
        !says("data periods"))
      return false;
    struct Field {
      int column;
      const char* title;
      const char* unit;
      double missing_from;
    };
    constexpr std::array<Field, 14> fields{{{0, "year", "", infinity},
                                            {1, "month", "", infinity},
                                            {2, "day", "", infinity},
                                            {3, "hour", "", infinity},
                                            {4, "minute", "", infinity},
                                            {6, "temp_air", "C", 99.9},
                                            {7, "temp_dew", "C", 99.9},
                                            {8, "relative_humidity", "%", 999},
                                            {9, "atmospheric_pressure", "Pa", 999999},
                                            {13, "ghi", "W/m2", 9999},
                                            {14, "dni", "W/m2", 9999},
                                            {15, "dhi", "W/m2", 9999},
                                            {20, "wind_direction", "degrees", 999},
                                            {21, "wind_speed", "m/s", 999}}};
    layout_.header_row = none;
    layout_.titles.assign(std::max(layout_.usual_width, 22), "");
    layout_.units = layout_.titles;
    layout_.kinds.assign(layout_.titles.size(), CellKind::text);
    for (const Field& field : fields) {
      layout_.titles[field.column] = field.title;
      layout_.units[field.column] = field.unit;
      layout_.kinds[field.column] = CellKind::number;
      out_.missing_from[field.column] = field.missing_from;
    }
    out_.name = "EPW";
    out_.conventions = {.decimal = '.', .typical_year = true};
    out_.wind_height = 10;
    const int location = layout_.notes[0];
    set_site(number_at(location, 6), number_at(location, 7));
    set_hours_ahead(number_at(location, 8));
    if (says("irradiance time offset") || says("ecmwf/era")) {
      out_.name = "EPW from PVGIS, whose rows are in UTC whatever its header says";
      set_hours_ahead(0);
      out_.sample_hours = 1 + noted("irradiance time offset").value_or(-1);
    }
    return true;
  }

  bool tmy3() {
    if (titled("datemmddyyyy") == none || titled("etr") == none) return false;
    out_.name = "TMY3";
    out_.conventions = {.mark = StampMark::end, .typical_year = true};
    out_.wind_height = 10;
    if (layout_.header_row == 0) return true;
    set_hours_ahead(number_at(layout_.header_row - 1, 3));
    set_site(number_at(layout_.header_row - 1, 4), number_at(layout_.header_row - 1, 5));
    return true;
  }

  bool nsrdb() {
    if (!says("location id") || !says("time zone") || titled("year") == none) return false;
    out_.name = "NSRDB";
    for (const char* field : {"ghi", "dni", "dhi"}) {
      if (titled(field) != none) layout_.units[titled(field)] = "W/m2";
    }
    out_.conventions.sampled = true;
    out_.wind_height = 2;
    set_hours_ahead(noted("time zone"));
    return true;
  }

  bool pvgis() {
    const bool columns =
        titled("t2m") != none && titled("ws10m") != none && titled("hsun gh") != none;
    if (!columns && !(says("pvgis") && titled("time timeutc") != none && titled("p gi gh") != none))
      return false;
    out_.name = "PVGIS";
    out_.conventions = {.zone = Zone(), .typical_year = titled("timeutc") != none, .sampled = true};
    out_.sample_hours = noted("irradiance time offset");
    if (!out_.sample_hours) out_.sample_hours = noted("irradiance_time_offset");
    out_.rated_kilowatts = noted("(kwp)");
    if (!out_.rated_kilowatts) out_.rated_kilowatts = noted("peak_power");
    take_units_from_legend();
    out_.main_column = titled("p");
    if (out_.main_column != none) layout_.units[out_.main_column] = "W";
    return true;
  }

  bool nasa_power() {
    if (!says("nasa/power")) return false;
    out_.name = "NASA POWER";
    take_units_from_legend();
    if (says(" in utc") || says("time_standard: utc")) {
      set_hours_ahead(0);
    } else if (const auto longitude = noted("longitude")) {
      out_.name += ", in local solar time";
      set_hours_ahead(std::round(*longitude / 15));
    }
    return true;
  }

  bool open_meteo() {
    const auto offset = noted("utc_offset_seconds");
    if (!offset) return false;
    out_.name = "Open-Meteo";
    set_hours_ahead(*offset / 3600);
    for (int column = 0; column < layout_.columns(); ++column) {
      const std::string& title = layout_.titles[column];
      if (has_word(title, "radiation irradiance") && !has_word(title, "instant sum"))
        out_.ending_columns.push_back(column);
    }
    return true;
  }

  bool ninja() {
    if (!says("renewables.ninja") && !says("params/dataset") &&
        (titled("localtime") == none || titled("electricity") == none))
      return false;
    out_.name = "Renewables.ninja";
    out_.conventions.zone = Zone();
    const auto parameter = [&](std::string_view name) {
      const auto of_csv = noted(fmt::format("\"{}\"", name));
      return of_csv ? of_csv : noted(fmt::format("params/{}:", name));
    };
    set_site(parameter("lat"), parameter("lon"));
    out_.rated_kilowatts = parameter("capacity");
    out_.wind_height = parameter("height");
    // "# Units: time in UTC, irradiance_direct in kW/m²"
    for (const std::string_view note : split(notes_, '\n')) {
      if (!note.starts_with("# Units:")) continue;
      const std::vector<std::string_view> words = split(note, ' ');
      for (int i = 1; i + 1 < count(words); ++i) {
        if (words[i] == "in") set_unit(words[i - 1], words[i + 1]);
      }
    }
    // In JSON, `time` may be a count of milliseconds, which a written date would outrank.
    const int local = titled("localtime");
    if (local != none && titled("time") != none) layout_.kinds[local] = CellKind::text;
    out_.main_column = titled("electricity output");
    if (out_.main_column != none) layout_.units[out_.main_column] = "kW";
    return true;
  }

  bool open_power_system_data() {
    if (titled("utctimestamp") == none) return false;
    out_.name = "Open Power System Data";
    for (int column = 0; column < layout_.columns(); ++column) {
      const std::string& title = layout_.titles[column];
      if (has_word(title, "load generation capacity")) layout_.units[column] = "MW";
      if (has_word(title, "price")) layout_.units[column] = "a price/MWh";
    }
    return true;
  }

  bool smard() {
    const bool german =
        titled("datumvon") != none ||
        (titled("datum") != none && titled("anfang uhrzeit") != none && says("mwh]"));
    const bool english = titled("startdate date") != none && says("mwh]") &&
                         (says("resolutions") || titled("timeofday") != none);
    if (!german && !english) return false;
    out_.name = "SMARD";
    out_.conventions.decimal = german ? ',' : '.';
    if (says("mwh]") || says("mw]")) set_custom_zone("Europe/Berlin");
    out_.main_column =
        titled_where([](auto& title) { return has_word(title, "netzlast gesamt grid total"); });
    return true;
  }

  bool entsoe() {
    const int time = titled_where([](auto& title) { return has_word(title, "mtu"); });
    if (time == none && !says("bzn|") && !says("cta|") && !says("day-ahead total load forecast"))
      return false;
    out_.name = "ENTSO-E";
    out_.conventions.date_order = DateOrder::day_first;
    // Its "(CET)" follows summer time too.
    for (const std::string_view pair : {"cet/cest", "eet/eest", "wet/west"}) {
      if (says(fmt::format("({})", pair.substr(0, 3))))
        out_.conventions.zone = Zone::named(std::string(zone_of_clock_pair(pair)), {table_.file});
    }
    out_.main_column = titled_where([](auto& title) { return has_word(title, "actual price"); });
    return true;
  }

  bool ercot() {
    if (titled("hourending hourend deliveryhour") == none ||
        titled("ercot coast dstflag repeatedhourflag") == none)
      return false;
    out_.name = "ERCOT";
    out_.conventions.date_order = DateOrder::month_first;
    set_custom_zone("America/Chicago");
    out_.main_column = titled("ercot total");
    for (int column = 0; out_.main_column != none && column < layout_.columns(); ++column)
      layout_.units[column] = "MW";
    return true;
  }

  const Table& table_;
  Layout& layout_;
  std::vector<int> note_rows_;
  std::string notes_;
  std::string lower_notes_;
  Provider out_;
};

}  // namespace

Provider recognise_provider(const Table& table, Layout& layout) {
  return Recogniser(table, layout).recognise();
}

}  // namespace firmgrid
