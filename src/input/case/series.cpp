#include "input/case/series.hpp"

#include <algorithm>
#include <sstream>

#include "base/text.hpp"
#include "history/gaps.hpp"
#include "input/series/weather_columns.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

const KeyTable reading_keys{
    "Reading a file of series",
    "These keys of a series say how to read a file that does not show it. `inspect --set "
    "KEY=VALUE` tries them.",
    {{"sheet", takes::text(), "", KeyDefault::told("the largest"), "Of a workbook"},
     {"zone",
      takes::text(),
      "",
      {},
      "Of stamps without an offset. It outranks the provider's and `time.zone`."},
     {"stamps", takes::one_of({"start", "end", "middle"}), "",
      KeyDefault::told("as the file shows"), "What part of an interval they mark"},
     {"date_order", takes::one_of({"day-first", "month-first", "year-first"}), "",
      KeyDefault::told("as the file shows"), "Of its dates"},
     {"decimal", takes::text(), "", KeyDefault::told("as the file shows"), R"(`"."` or `","`)"},
     {"where", takes::map(takes::text() | takes::whole(std::numeric_limits<int>::min())), "",
      KeyDefault::told("all rows"),
      R"(Only the rows with these cells, as in `{ "Production Type" = "Solar" }`)"},
     {"typical_year", takes::flag(), "", KeyDefault::told("as the file shows"),
      "Lets it, or `values`, stand for any year"}}};

const KeyTable shaping_keys{
    "",
    "",
    {{"missing",
      takes::list(takes::number(any_number), 1),
      "",
      {},
      "Further numbers that mark a missing value"},
     {"fill", takes::number(any_number) | takes::one_of({"interpolate", "previous-day"}), "",
      KeyDefault::told("a gap is an error"),
      "What fills gaps. The result counts them in `filled`."},
     {"trim", takes::flag(), "", false, "Drops missing values at the two ends"},
     {"unit", takes::text(), "", KeyDefault::told("as it stands"),
      R"(`"W"`, `"kW"`, `"MW"`, `"GW"`, or one of those with `h` for energy in each interval. )"
      "Converts to the case's power. Of a [price](input-files.md#prices), the energy that it "
      "buys."},
     {"cumulative", takes::flag(), "", false, "The values are a meter's running total"},
     {"step_minutes", takes::whole(1, most_step_minutes), "min",
      KeyDefault::told("the case's step"), "Of values without stamps"},
     {"solar", takes::table(solar_keys), "", {}, "Turns the file's weather into solar output"},
     {"wind", takes::table(wind_keys), "", {}, "Turns the file's weather into wind output"}}};

std::vector<double> numbers_listed(const CaseTable& table, std::string_view key,
                                   std::vector<int>* lines = nullptr) {
  const toml::array* list = table.find(key)->as_array();
  if (list == nullptr || list->empty())
    fail(table.origin(key), "{} must be a list of numbers", table.path(key));
  std::vector<double> numbers;
  for (const toml::node& node : *list) {
    numbers.push_back(number_in(node, any_number, "each of " + table.path(key)));
    if (lines != nullptr) lines->push_back(origin_of(node.source()).line);
  }
  return numbers;
}

std::optional<Fill> fill_of(const CaseTable& table) {
  if (!table.has("fill")) return std::nullopt;
  if (!table.find("fill")->is_string()) return Fill{FillRule::constant, table.get<double>("fill")};
  return Fill{table.get<FillRule>("fill")};
}

/// "EUR/MWh" and the like.
bool is_price_unit(std::string_view unit) {
  const std::size_t slash = unit.rfind('/');
  return slash != std::string_view::npos && !power_unit_named(unit.substr(0, slash)) &&
         power_unit_named(unit.substr(slash + 1)).value_or(PowerUnit()).per_interval;
}

RawSeries read_source(const CaseTable& table, const SeriesFile* file, const SeriesUse& use) {
  if (file == nullptr) {
    RawSeries raw;
    raw.series.values = numbers_listed(table, "values", &raw.lines);
    return raw;
  }
  const std::vector<double> markers = missing_markers(table);
  if (table.has("solar")) return read_solar(table, *file, markers);
  if (table.has("wind")) return read_wind(table, *file, markers);
  const int column =
      file->find_column(table.get<std::optional<std::string>>("column"), table.origin("column"));
  std::optional<bool> energy;
  if (const auto named = power_unit_named(table.get<std::string>("unit")))
    energy = named->per_interval;
  if (use.as_price) energy = false;
  RawSeries raw = file->read(column, markers, energy);
  if (!table.has("scale")) raw.series.wind_height = file->wind_height(column);
  return raw;
}

class SeriesShaper {
 public:
  SeriesShaper(const CaseTable& table, RawSeries& raw, std::chrono::seconds step,
               const SeriesUse& use)
      : table_(table), raw_(raw), step_(step), use_(use) {}

  void shape() {
    set_spacing();
    if (table_.get<bool>("cumulative")) take_differences();
    if (table_.get<bool>("trim")) trim_gaps(raw_);
    fill_gaps(raw_, fill_of(table_), step_);
    convert_unit();
    raw_.typical_year = table_.get<std::optional<bool>>("typical_year").value_or(raw_.typical_year);
    if (raw_.typical_year && !raw_.start) {
      // Its first value is that of 1 January, on the case's clock.
      raw_.spacing = spacing();
      const bool leap = raw_.end() - raw_.time_of(0) == std::chrono::days(366);
      raw_.start = std::chrono::sys_days(std::chrono::year(leap ? 2000 : 2001) / 1 / 1);
      *raw_.start -= raw_.zone.standard_offset(*raw_.start);
    }
    if (raw_.typical_year) raw_.spacing = spacing();
  }

 private:
  [[nodiscard]] std::chrono::seconds spacing() const {
    return raw_.spacing.count() > 0 ? raw_.spacing : step_;
  }

  void warn(std::string_view text) {
    raw_.warnings.push_back(
        located(table_.origin(), fmt::format("series \"{}\" {}", raw_.series.name, text)));
  }

  void set_spacing() {
    if (const auto minutes = table_.get<std::optional<int>>("step_minutes")) {
      if (raw_.spacing.count() > 0 && raw_.spacing.count() != 60 * *minutes)
        fail(table_.origin("step_minutes"), "the stamps of {} are {:g} minutes apart", raw_.file,
             raw_.spacing.count() / 60.0);
      raw_.spacing = std::chrono::minutes(*minutes);
    }
    const auto likely = step_of_a_year(count(raw_.series.values));
    if (raw_.spacing.count() > 0 || raw_.file.empty() || !likely || *likely == spacing()) return;
    warn(
        fmt::format("has no stamps, so each of its {} values is taken as one step of {:g} minutes; "
                    "if they are one year, give it step_minutes = {}",
                    raw_.series.values.size(), step_.count() / 60.0, likely->count()));
  }

  void take_differences() {
    std::vector<double>& values = raw_.series.values;
    if (values.size() < 2)
      fail(table_.origin("cumulative"), "one reading of a meter gives no interval");
    for (int i = 0; i + 1 < count(values); ++i) values[i] = values[i + 1] - values[i];
    values.pop_back();
    raw_.lines.erase(raw_.lines.begin());
  }

  /// Only a unit that the case names is converted to its own.
  void convert_unit() {
    const auto named = table_.get<std::optional<std::string>>("unit");
    const auto unit = power_unit_named(named.value_or(raw_.unit));
    if (named && !unit)
      fail(table_.origin("unit"), "{} must be W, kW, MW or GW, or one of those with h",
           table_.path("unit"));
    const bool price = use_.as_price || (!use_.as_power && is_price_unit(raw_.unit));
    if (as_it_is()) raw_.series.unit = price && unit ? "a price/" + raw_.unit : raw_.unit;
    if (!unit) return;
    const double size = named ? unit->kilowatts / kilowatts_in(use_.power_unit) : 1;
    const double factor = price ? to_price(*unit, size) : to_power(*unit, size);
    for (double& value : raw_.series.values) value *= factor;
  }

  [[nodiscard]] bool as_it_is() const {
    return !table_.has("unit") && !table_.has("scale") && !table_.has("normalize");
  }

  /// The factor by which a price for `size` units of energy becomes that for one, at any step.
  [[nodiscard]] double to_price(const PowerUnit& unit, double size) const {
    const bool spread = unit.per_interval && spacing() != std::chrono::hours(1) &&
                        (table_.has("unit") || as_it_is());
    if (use_.as_price && use_.as_power && (size != 1 || spread)) {
      fail(*use_.as_price,
           "series \"{}\" is a price here and a power elsewhere ({}), and its unit converts each "
           "differently; make two series of it",
           raw_.series.name, located(*use_.as_power, "as a profile"));
    }
    if (!unit.per_interval && size != 1) {
      fail(table_.origin("unit"),
           "series \"{}\" is a price, so its unit must be the energy that it buys, such as \"MWh\"",
           raw_.series.name);
    }
    return 1 / size;
  }

  /// The factor by which energy an interval becomes mean power.
  double to_power(const PowerUnit& unit, double factor) {
    const bool named = table_.has("unit");
    const std::vector<double>& values = raw_.series.values;
    const double hours = static_cast<double>(spacing().count()) / 3600;
    if (unit.per_interval && hours != 1 && !named && table_.has("scale") &&
        !table_.has("normalize")) {
      warn(
          fmt::format("is in {0} for each {1:g} minutes. As it has a scale, that must make a power "
                      "of it; or add unit = \"{0}\"",
                      raw_.unit, 60 * hours));
    } else if (unit.per_interval && hours != 1) {
      factor /= hours;
      if (as_it_is())
        warn(
            fmt::format("is in {} for each {:g} minutes, so it is multiplied by {:g} to give power",
                        raw_.unit, 60 * hours, factor));
    }
    if (unit.per_interval && values.size() > 24 && std::ranges::is_sorted(values) &&
        values.back() > values.front())
      warn("never falls; if it is a meter's running total, give it cumulative = true");
    return factor;
  }

  const CaseTable& table_;
  RawSeries& raw_;
  std::chrono::seconds step_;
  const SeriesUse& use_;
};

}  // namespace

const KeysOf<Series> series_keys{
    "`[series.NAME]`",
    "A [file](input-files.md#series), values or a tariff. One that is used as a profile may not be "
    "negative.",
    {{"file",
      takes::file(),
      "",
      {},
      "A [table](input-files.md#tables), as it was downloaded",
      Fingerprinted::no},
     {"column", takes::text(), "", KeyDefault::told("the only column of values"),
      R"(Letter case, punctuation and a unit in brackets may differ. An untitled one is `"column 2"`.)"},
     {"values",
      takes::list(takes::number(any_number), 1),
      "",
      {},
      "In place of a file: the numbers, one a step"},
     {"tariff",
      takes::list(takes::table(tariff_keys)),
      "",
      {},
      "In place of a file: prices by hour, weekday and month"},
     {"normalize",
      takes::one_of({"peak"}),
      "",
      {},
      "Divides by the source's largest value, just before `scale`"},
     {"scale", takes::number(any_number), "", 1, "Multiplies, last of all"},
     {"up", &Series::up, takes::number(not_negative), "", 0,
      "How far it may rise, as a share of its value"},
     {"down", &Series::down, takes::number(any_share), "", 0, "How far it may fall, likewise"},
     {"each_bus", &Series::each_bus, takes::flag(), "", false,
      "Whether the loads and plants that follow it [deviate on their own at each "
      "bus](input-files.md#deviations-at-each-bus)"}},
    {&reading_keys, &shaping_keys}};

ReadingOptions reading_options(const CaseTable& table) {
  ReadingOptions options{
      .choice = {table.get<std::optional<std::string>>("sheet"),
                 table.get<std::optional<std::string>>("column")},
      .conventions = {.mark = table.get<std::optional<StampMark>>("stamps"),
                      .date_order = table.get<std::optional<DateOrder>>("date_order")}};
  if (const auto zone = table.get<std::optional<std::string>>("zone"))
    options.conventions.zone = Zone::named(*zone, table.origin("zone"));
  if (const auto decimal = table.get<std::optional<std::string>>("decimal")) {
    if (decimal != "." && decimal != ",")
      fail(table.origin("decimal"), R"({} must be "." or ",")", table.path("decimal"));
    options.conventions.decimal = decimal->front();
  }
  if (!table.has("where")) return options;
  const toml::table* where = table.find("where")->as_table();
  if (where == nullptr)
    fail(table.origin("where"), R"(write {} as {{ COLUMN = "VALUE" }})", table.path("where"));
  for (const auto& [column, value] : *where) options.where.emplace(column.str(), bus_name(value));
  return options;
}

std::vector<double> missing_markers(const CaseTable& table) {
  return table.has("missing") ? numbers_listed(table, "missing") : std::vector<double>();
}

std::shared_ptr<SeriesFile> SeriesFiles::open(const CaseTable& table) {
  if (!table.has("file")) return nullptr;
  const auto path = table.get<std::filesystem::path>("file");
  const ReadingOptions options = reading_options(table);
  std::ostringstream reading;
  reading << path;
  for (const Key& key : reading_keys.rows) {
    if (table.has(key.name)) reading << key.name << toml::node_view(table.find(key.name));
  }
  const std::optional<std::string>& column = options.choice.column;
  auto& alike = kept_[reading.str()];
  if (alike.contains(column)) return alike[column];
  for (const auto& [opened_for, file] : alike) {
    if (!column || file->column_named(*column) != none) return alike[column] = file;
  }
  make_room();
  const auto attached = context_.attachments.find(path.string());
  auto file = std::make_shared<SeriesFile>(
      attached == context_.attachments.end()
          ? read_table(path, table.origin("file"), options.choice)
          : parse_table(attached->second, attached->first, options.choice),
      options);
  distinct_.push_back(file);
  return kept_[reading.str()][column] = file;
}

void SeriesFiles::make_room() {
  constexpr std::size_t most_kept_bytes = std::size_t{128} << 20;
  std::size_t bytes = 0;
  for (const auto& file : distinct_) bytes += file->bytes_held();
  if (bytes <= most_kept_bytes) return;
  kept_.clear();
  distinct_.clear();
}

CaseTable series_table(const toml::node& node, const std::string& name, CaseContext* context) {
  if (std::ranges::any_of(name, [](unsigned char c) { return c < ' '; }))
    fail(origin_of(node.source()), "the name of a series holds a control character");
  CaseTable table(node, "series." + name, series_keys, context);
  using Keys = std::initializer_list<std::string_view>;
  const auto given = [&](Keys keys) {
    return std::ranges::count_if(keys, [&](auto key) { return table.has(key); });
  };
  if (given({"file", "values", "tariff"}) != 1 || (!table.has("file") && table.has("column")))
    fail(table.origin(), "a series needs either file and column, or values, or a tariff");
  const auto refuse = [&](Keys keys, std::string_view why) {
    for (const std::string_view key : keys) {
      if (table.has(key)) fail(table.origin(key), "{} {}", table.path(key), why);
    }
  };
  if (!table.has("file"))
    refuse({"sheet", "zone", "stamps", "date_order", "decimal", "where", "missing", "fill", "trim",
            "solar", "wind"},
           "applies to a file");
  if (table.has("tariff"))
    refuse({"typical_year", "unit", "cumulative", "step_minutes"}, "does not apply to a tariff");
  if (table.has("solar"))
    refuse({"wind", "column", "unit", "cumulative"},
           "does not go with solar, which names its own columns");
  if (table.has("wind")) refuse({"unit", "cumulative"}, "does not go with wind");
  return table;
}

void finish_series(const CaseTable& table, Series& series) {
  double divisor = 1;
  if (table.get<std::string>("normalize") == "peak") {
    divisor = std::ranges::max(series.values);
    if (divisor <= 0) fail(table.origin("normalize"), "the series has no positive peak");
  }
  const auto scale = table.get<double>("scale");
  for (double& value : series.values) value = value / divisor * scale;
  table.read(series_keys, series);
  series.origin = table.origin();
}

RawSeries read_series(const CaseTable& table, const std::string& name, const SeriesFile* file,
                      const TimeSettings& time, const SeriesUse& use) {
  RawSeries raw = read_source(table, file, use);
  Series& series = raw.series;
  series.name = name;
  if (!raw.start) raw.zone = time.zone.value_or(Zone());
  SeriesShaper(table, raw, time.step, use).shape();
  finish_series(table, series);
  RawSeries one{.series = {.values = {1}}, .unit = series.unit};
  to_weather_units(one, "wind_speed");
  series.metres_a_second = one.series.values[0];
  const auto origin_of_row = [&](auto position) {
    return Origin{raw.file.empty() ? table.origin("values").file : raw.file,
                  raw.lines[position - series.values.begin()]};
  };
  series.lowest = origin_of_row(std::ranges::min_element(series.values));
  const auto huge =
      std::ranges::find_if(series.values, [](double v) { return std::abs(v) > 1e18; });
  if (huge != series.values.end()) fail(origin_of_row(huge), "{:g} is too large to be data", *huge);
  return raw;
}

}  // namespace firmgrid
