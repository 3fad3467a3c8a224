// Reads the `solar` and `wind` tables of a series, which turn weather into output.
#include <algorithm>
#include <array>
#include <numbers>

#include "base/text.hpp"
#include "history/turbine.hpp"
#include "input/case/series.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

/// In metres. Weather stations measure the wind there, and the cells' model takes it as it is.
constexpr double station_height = 10;
constexpr double usual_shear = 1.0 / 7;

class SolarReader {
 public:
  SolarReader(const CaseTable& series, const SeriesFile& file, const std::vector<double>& markers)
      : table_(series.table("solar")), file_(file), markers_(markers) {}

  RawSeries read() {
    choose_irradiance();
    temp_air_ = field("temp_air");
    wind_speed_ = field("wind_speed");
    RawSeries out = poa_ ? *poa_ : ghi_ ? *ghi_ : dni_.value_or(RawSeries());
    if (!out.start || out.spacing > std::chrono::hours(1) || out.spacing.count() == 0)
      fail(table_.origin(), "solar output needs weather with time stamps, at most an hour apart");
    const Site site = poa_ ? Site() : read_site();
    const SolarArray array = read_array(site);
    const auto hours = file_.provider().sample_hours;
    const std::chrono::seconds into =
        hours ? std::chrono::seconds(std::lround(std::clamp(*hours, -1.0, 1.0) * 3600))
        : file_.provider().conventions.sampled ? file_.axis().sampled_at
                                               : out.spacing / 2;
    double light = 0;
    double in_the_dark = 0;
    for (int i = 0; i < count(out.series.values); ++i) {
      const Sun sun = sun_at(site, out.time_of(i) + into);
      const double measured =
          std::max(0.0, std::isnan(out.series.values[i]) ? 0 : out.series.values[i]);
      light += measured;
      if (!poa_ && sun.up < -0.1) in_the_dark += measured;
      const auto weather = weather_at(out.time_of(i));
      out.series.values[i] = weather ? solar_output(array, sun, *weather) : missing_value;
    }
    const auto warn = [&](const std::string& text) {
      out.warnings.push_back(located(table_.origin(), text));
    };
    for (const auto* read : {&ghi_, &dni_, &dhi_, &poa_, &temp_air_, &wind_speed_}) {
      for (const std::string& warning : *read ? (*read)->warnings : Warnings()) {
        if (std::ranges::count(out.warnings, warning) == 0) out.warnings.push_back(warning);
      }
    }
    if (!temp_air_) warn(fmt::format("{} has no air temperature, so 20 °C is assumed", out.file));
    if (in_the_dark > light / 100) {
      warn(
          fmt::format("{:.0f}% of the sunshine in {} comes at night, if its clock is {}; check its "
                      "zone and the longitude",
                      100 * in_the_dark / light, out.file, out.zone.name()));
    }
    out.series.solar = true;
    return out;
  }

 private:
  [[nodiscard]] std::optional<RawSeries> field(std::string_view name) const {
    const int column = table_.has(name)
                           ? file_.find_column(table_.get<std::string>(name), table_.origin(name))
                           : weather_column(file_.layout(), name, station_height);
    if (column == none) return std::nullopt;
    RawSeries raw = file_.read(column, markers_);
    to_weather_units(raw, name);
    const auto [least, most] =
        name == "temp_air" ? std::pair(-95, 70) : std::pair(-50, name == "wind_speed" ? 120 : 2000);
    for (int i = 0; i < count(raw.lines); ++i) {
      const double value = raw.series.values[i];
      if (value < least || value > most)
        fail({raw.file, raw.lines[i]},
             "{:g} cannot be {}, in W/m2, °C or m/s; if it marks a missing value, list it in "
             "`missing`",
             value, name);
    }
    const double height = name == "wind_speed" ? file_.wind_height(column).value_or(0) : 0;
    if (height <= station_height) return raw;
    const double slowing = std::pow(station_height / height, usual_shear);
    for (double& speed : raw.series.values) speed *= slowing;
    return raw;
  }

  void choose_irradiance() {
    if (!table_.has("poa")) {
      ghi_ = field("ghi");
      dni_ = field("dni");
      dhi_ = field("dhi");
    }
    if (ghi_ || (dni_ && dhi_)) return;
    poa_ = field("poa");
    if (!poa_)
      fail(table_.origin(), "{} has no irradiance that is known by name; give its column as {}",
           file_.table().file, table_.path("ghi"));
    for (const std::string_view key : {"tilt", "azimuth"}) {
      if (table_.has(key))
        fail(table_.origin(key),
             "the irradiance in {} is already on a tilted plane, so leave out {}", poa_->file, key);
    }
  }

  [[nodiscard]] Site read_site() const {
    const std::optional<Site>& stated = file_.provider().site;
    for (const std::string_view key : {"latitude", "longitude"}) {
      if (!stated) table_.require(key, "the file does not give it");
    }
    const Site site = stated.value_or(Site());
    return {table_.get<std::optional<double>>("latitude").value_or(site.latitude),
            table_.get<std::optional<double>>("longitude").value_or(site.longitude)};
  }

  [[nodiscard]] SolarArray read_array(const Site& site) const {
    if (!poa_) table_.require("tilt", "in degrees from the horizontal");
    SolarArray array{.azimuth = site.latitude < 0 ? 0.0 : 180.0};
    table_.read(solar_keys, array);
    return array;
  }

  /// Absent if any of it is missing. A provider may stamp some columns a step later than others.
  [[nodiscard]] std::optional<Weather> weather_at(std::chrono::sys_seconds time) const {
    bool complete = true;
    const auto at = [&](const std::optional<RawSeries>& raw,
                        double least) -> std::optional<double> {
      if (!raw) return std::nullopt;
      const std::int64_t index = (time - raw->time_of(0)) / raw->spacing;
      const double value =
          raw->series.values[std::clamp<std::int64_t>(index, 0, count(raw->lines) - 1)];
      complete &= !std::isnan(value);
      return std::max(value, least);
    };
    const Weather usual;
    const Weather weather{at(ghi_, 0),
                          at(dni_, 0),
                          at(dhi_, 0),
                          at(poa_, 0),
                          at(temp_air_, -infinity).value_or(usual.temp_air),
                          at(wind_speed_, 0).value_or(usual.wind_speed)};
    return complete ? std::optional(weather) : std::nullopt;
  }

  CaseTable table_;
  const SeriesFile& file_;
  const std::vector<double>& markers_;
  std::optional<RawSeries> ghi_, dni_, dhi_, poa_, temp_air_, wind_speed_;
};

std::vector<PowerPoint> read_power_curve(const CaseTable& table) {
  const std::string path = table.path("power_curve");
  std::vector<PowerPoint> curve;
  const toml::node_view written(table.find("power_curve"));
  for (const auto& [speed, power] : table.get<Points>("power_curve")) {
    if (!curve.empty() && speed <= curve.back().speed)
      fail(origin_of(written[curve.size()].node()->source()), "the speeds of {} must rise", path);
    curve.push_back({speed, power});
  }
  const double rating = std::ranges::max(curve, {}, &PowerPoint::output).output;
  if (rating == 0) fail(table.origin("power_curve"), "{} gives no power", path);
  for (PowerPoint& point : curve) point.output /= rating;
  return curve;
}

std::function<double(double)> read_turbine(const CaseTable& table) {
  const bool speeds = table.has("cut_in") || table.has("rated_speed") || table.has("cut_out");
  if (speeds == table.has("power_curve"))
    fail(table.origin(), "wind needs either a power_curve, or cut_in, rated_speed and cut_out");
  if (!speeds)
    return [curve = read_power_curve(table)](double speed) { return turbine_output(curve, speed); };
  const auto speed_of = [&](std::string_view key) {
    table.require(key, "in m/s");
    return table.get<double>(key);
  };
  const std::array at{speed_of("cut_in"), speed_of("rated_speed"), speed_of("cut_out")};
  if (at[0] >= at[1] || at[1] > at[2])
    fail(table.origin("rated_speed"), "rated_speed must lie between cut_in and cut_out");
  return [at](double speed) { return cubic_turbine_output(at[0], at[1], at[2], speed); };
}

/// Of a file's several winds: that at the stated `height`, or else the nearest to the hub.
int turbine_wind_column(const CaseTable& series, const CaseTable& table, const SeriesFile& file) {
  const auto name = series.get<std::optional<std::string>>("column");
  const auto wanted =
      table.get<std::optional<double>>(table.has("height") ? "height" : "hub_height");
  const int named = name ? file.column_named(*name) : none;
  // "wind_speed" stands for any wind, unless it is a column's own title.
  const bool any = !name || (name == "wind_speed" && named != none && height_in(file.title(named)));
  const int column = any ? weather_column(file.layout(), "wind_speed", wanted.value_or(100)) : none;
  return column != none ? column : file.find_column(name, series.origin("column"));
}

std::optional<double> measured_height(const CaseTable& table, const SeriesFile& file, int column,
                                      Warnings& warnings) {
  const std::string title = file.title(column);
  const auto titled = height_in(title);
  const auto stated = table.get<std::optional<double>>("height");
  if (titled && stated && std::abs(*titled - *stated) > 0.5) {
    warnings.push_back(located(
        table.origin("height"),
        fmt::format("the wind in column \"{}\" is taken as measured at {:g} m, although its "
                    "title says {:g} m",
                    title, *stated, *titled)));
  }
  // A height that a title only mentions, as in "100 m wind", may well be the hub's.
  if (!table.has("hub_height") && !folded(bare_title(title)).ends_with('m'))
    return file.provider().wind_height;
  return file.wind_height(column);
}

/// The wind at the hub over the wind as measured: by the logarithmic law, or else by a power law.
double speed_up(const CaseTable& table, std::optional<double> measured_at) {
  if (!table.has("hub_height") && !table.has("height") && !measured_at) return 1;
  table.require("hub_height", "in metres");
  if (!measured_at) table.require("height", "at which the wind was measured, in metres");
  const double height =
      table.get<std::optional<double>>("height").value_or(measured_at.value_or(1));
  const double hub = table.get<std::optional<double>>("hub_height").value_or(height);
  const auto roughness = table.get<std::optional<double>>("roughness");
  if (!roughness) return std::pow(hub / height, table.get<double>("shear"));
  if (table.has("shear")) fail(table.origin("shear"), "give either shear or roughness");
  if (*roughness >= std::min(height, hub))
    fail(table.origin("roughness"), "roughness must be below both heights");
  return std::log(hub / *roughness) / std::log(height / *roughness);
}

}  // namespace

const KeysOf<SolarArray> solar_keys{
    "Solar output",
    "The `solar` table of a series; see [weather to power](input-files.md#weather-to-power). "
    "Columns are found by their titles, unless they are named here. `ghi` alone will do, or `poa`.",
    {{"tilt", &SolarArray::tilt, takes::number({0, 90, false, false, "from 0 to 90 degrees"}), "°",
      KeyDefault::told("required without `poa`"), "From the horizontal"},
     {"azimuth", &SolarArray::azimuth,
      takes::number({0, 360, false, false, "from 0 to 360 degrees; south is 180"}), "°",
      KeyDefault::told("toward the equator"), "South is 180"},
     {"latitude", takes::number({-90, 90, false, false, "from -90 to 90"}), "°",
      KeyDefault::told("the file's"), "North is positive"},
     {"longitude", takes::number({-180, 180, false, false, "from -180 to 180"}), "°",
      KeyDefault::told("the file's"), "East is positive"},
     {"albedo", &SolarArray::albedo, takes::number(any_share), "", 0.2,
      "The share of light that the ground reflects"},
     {"losses", &SolarArray::losses, takes::number(share_below_one), "", 0.14,
      "A share of the output"},
     {"temperature_coefficient", &SolarArray::temperature_coefficient,
      takes::number({-0.02, 0.02, false, false, "a share for each degree, such as -0.004"}), "1/°C",
      -0.0037, "A share of the output for each degree"},
     {"ghi", takes::text(), "", KeyDefault::told("by title"),
      "The column of global horizontal irradiance"},
     {"dni", takes::text(), "", KeyDefault::told("by title"),
      "The column of direct normal irradiance"},
     {"dhi", takes::text(), "", KeyDefault::told("by title"),
      "The column of diffuse horizontal irradiance"},
     {"poa", takes::text(), "", KeyDefault::told("by title"),
      "The column of irradiance on the panels' plane"},
     {"temp_air", takes::text(), "", KeyDefault::told("by title, else 20 °C"),
      "The column of air temperature"},
     {"wind_speed", takes::text(), "", KeyDefault::told("by title, else 1 m/s"),
      "The column of the wind that cools the cells"}}};

const KeyTable wind_keys{
    "Wind output",
    "The `wind` table of a series; see [weather to power](input-files.md#weather-to-power). With "
    "neither height, the speed is at the hub. Without a `column`, the file's wind nearest to "
    "`height`, or else to the hub, is taken.",
    {{"height", takes::number(positive), "m", KeyDefault::told("the file's"),
      "At which the wind was measured"},
     {"hub_height", takes::number(positive), "m", KeyDefault::told("required with a height"),
      "Of the turbine"},
     {"shear", takes::number(any_share), "", usual_shear,
      "The power law's exponent; the default is 1/7"},
     {"roughness",
      takes::number(positive),
      "m",
      {},
      "In place of `shear`: the logarithmic law's length"},
     {"power_curve",
      takes::points(2, "speed", not_negative, "power", not_negative),
      "m/s, any",
      {},
      "Scaled to its peak; nothing beyond the ends"},
     {"cut_in",
      takes::number(not_negative),
      "m/s",
      {},
      "In place of `power_curve`: output rises from here as the cube of the speed"},
     {"rated_speed", takes::number(not_negative), "m/s", {}, "With `cut_in`: where output is full"},
     {"cut_out", takes::number(not_negative), "m/s", {}, "With `cut_in`: where it stops"},
     {"losses", takes::number(share_below_one), "", 0, "A share of the output"}}};

RawSeries read_solar(const CaseTable& series, const SeriesFile& file,
                     const std::vector<double>& markers) {
  return SolarReader(series, file, markers).read();
}

RawSeries read_wind(const CaseTable& series, const SeriesFile& file,
                    const std::vector<double>& markers) {
  const CaseTable table = series.table("wind");
  const int column = turbine_wind_column(series, table, file);
  RawSeries raw = file.read(column, markers);
  to_weather_units(raw, "wind_speed");
  const double factor = speed_up(table, measured_height(table, file, column, raw.warnings));
  const double kept = 1 - table.get<double>("losses");
  const auto turbine = read_turbine(table);
  for (int i = 0; i < count(raw.lines); ++i) {
    double& value = raw.series.values[i];
    if (value < 0 || value > 120)
      fail({raw.file, raw.lines[i]},
           "{:g} m/s cannot be a wind speed; if it marks a missing value, list it in `missing`",
           value);
    value = kept * turbine(factor * value);
  }
  return raw;
}

}  // namespace firmgrid
