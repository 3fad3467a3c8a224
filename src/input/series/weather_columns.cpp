#include "input/series/weather_columns.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

struct TitledHeight {
  std::optional<double> metres;
  std::string rest;  ///< The title without it.
};

TitledHeight split_height(std::string_view title) {
  const std::string text = lowercase(title);
  const auto skip = [&](std::string_view letters, std::size_t from) {
    return std::min(text.find_first_not_of(letters, from), text.size());
  };
  for (std::size_t first = 0; (first = text.find_first_of("0123456789", first)) < text.size();) {
    const std::size_t last = skip("0123456789.", first);
    const std::size_t word = skip(" _-", last);
    const std::size_t end = skip("abcdefghijklmnopqrstuvwxyz/", word);
    const std::string unit = text.substr(word, end - word);
    const double number = parse_number(text.substr(first, last - first)).value_or(0);
    const bool feet = unit == "ft" || unit == "feet";
    if (number > 0 &&
        (feet || unit == "m" || unit.starts_with("meter") || unit.starts_with("metre")))
      return {number * (feet ? 0.3048 : 1), text.substr(0, first) + text.substr(end)};
    first = last;
  }
  return {std::nullopt, text};
}

int wind_column(const Layout& layout, double wanted) {
  int best = none;
  std::pair least(infinity, infinity);
  for (int column = 0; column < layout.columns(); ++column) {
    const auto [height, rest] = split_height(layout.titles[column]);
    const std::string_view name = bare_title(rest);
    if (!is_one_of(name, "windspeed wspd") && !(height && is_one_of(name, "ws windspeedat")))
      continue;
    // Wind grows with the logarithm of height, so ratios count. Of two as near, the lower is taken;
    // and an unstated height ranks behind any within a factor of three.
    const std::pair distance(height ? std::max(*height / wanted, wanted / *height) : 3,
                             height.value_or(infinity));
    if (distance < least) std::tie(best, least) = std::pair(column, distance);
  }
  return best;
}

struct Conversion {
  std::string_view units;  ///< Folded, and separated by spaces.
  double factor = 1;
  double shift = 0;
};

std::vector<Conversion> conversions_of(std::string_view field, double hours) {
  if (field == "temp_air")
    return {{"c degc degreecelsius"}, {"k", 1, -273.15}, {"f degf", 5.0 / 9, -160.0 / 9}};
  if (field == "wind_speed")
    return {{"ms ms1"}, {"kmh kmhr", 1 / 3.6}, {"mph", 0.44704}, {"kn kt knots", 1852.0 / 3600}};
  constexpr double btu_per_square_foot = 3.154591;  // In Wh/m2.
  const double joule = 1 / (3600 * hours);          // An energy is that of one interval.
  return {{"wm2"},
          {"kwm2", 1000},
          {"whm2 whrm2", 1 / hours},
          {"kwhm2 kwhrm2", 1000 / hours},
          {"jm2", joule},
          {"kjm2", 1e3 * joule},
          {"jcm2", 1e4 * joule},
          {"mjm2", 1e6 * joule},
          {"mjhr mjm2hr mjm2h", 1e6 / 3600},
          {"mjm2day", 1e6 / 86400},
          {"kwhm2day kwhrm2day", 1000.0 / 24},
          {"btuhrft2 btuft2hr", btu_per_square_foot},
          {"btuft2", btu_per_square_foot / hours}};
}

}  // namespace

int weather_column(const Layout& layout, std::string_view field, double wind_height) {
  if (field == "wind_speed") return wind_column(layout, wind_height);
  const std::map<std::string_view, std::string_view> names{
      {"ghi",
       "ghi gh allskysfcswdwn shortwaveradiation swgdn globalhorizontalirradiance "
       "radiationsurface irradiancesurface"},
      {"dni", "dni gbn allskysfcswdni directnormalirradiance"},
      {"dhi", "dhi gdh allskysfcswdiff diffuseradiation diffusehorizontalirradiance"},
      {"poa", "poa poaglobal gi globaltiltedirradiance"},
      {"temp_air", "tempair t2m temperature drybulb temperature2m airtemperature temp"}};
  if (!names.contains(field)) return none;
  for (const std::string_view name : split(names.at(field), ' ')) {
    for (int column = 0; column < layout.columns(); ++column) {
      if (folded(bare_title(layout.titles[column])) == name) return column;
    }
  }
  return none;
}

std::optional<double> height_in(std::string_view title) { return split_height(title).metres; }

void to_weather_units(RawSeries& raw, std::string_view field) {
  const std::string unit = std::exchange(raw.unit, "");
  if (unit.empty()) return;
  const double hours = static_cast<double>(raw.spacing.count()) / 3600;
  for (const Conversion& conversion : conversions_of(field, hours > 0 ? hours : 1)) {
    if (!is_one_of(unit, conversion.units)) continue;
    for (double& value : raw.series.values) value = value * conversion.factor + conversion.shift;
    return;
  }
  raw.warnings.push_back(
      located({raw.file},
              fmt::format("\"{:.60}\" is no known unit of {}, so it is taken as {}", unit, field,
                          field == "temp_air"     ? "°C"
                          : field == "wind_speed" ? "m/s"
                                                  : "W/m2")));
}

}  // namespace firmgrid
