// Reads a renewable's `wake`: a file of facets, or the description of a wind farm.
#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "history/alignment.hpp"
#include "input/case/sections.hpp"
#include "input/series/weather_columns.hpp"
#include "input/tables/records.hpp"
#include "operation/wake/envelope.hpp"
#include "operation/wake/jensen.hpp"

namespace firmgrid {
namespace {

constexpr int most_in_a_row = 300;
/// In rotor diameters: how close turbines may stand unless the case says more.
constexpr double default_spacing = 2;
/// Above the strongest hourly wind on record, in metres a second.
constexpr double impossible_speed = 120;

double most_capacity(const Renewable& plant) {
  return plant.capacity + (plant.build ? plant.build->max : 0);
}

/// Output is never negative, so a facet that falls as capacity grows is also a limit on capacity.
void fit_to_facet(const Facet& facet, Renewable& plant, Study& study, const Origin& origin) {
  const Series& profile = study.history.series[plant.profile];
  const auto [least, most] = std::ranges::minmax(profile.values);
  const double resource = facet.resource < 0 ? most * (1 + profile.up) : least * (1 - profile.down);
  const double smallest = plant.capacity + (plant.build ? plant.build->min : 0);
  const double lowest = facet.at(smallest, resource);
  if (lowest < -1e-6 * std::abs(facet.constant)) {
    fail(origin,
         "this facet gives a negative output, {:g}, at a capacity of {:g} and a profile of {:g}; "
         "facets are in the case's power unit",
         lowest, smallest, resource);
  }
  if (!plant.build || facet.capacity >= 0) return;
  const double room = plant.build->min + std::max(lowest, 0.0) / -facet.capacity;
  if (room >= plant.build->max * (1 - 1e-7)) return;
  if (std::isfinite(plant.build->max) && room < 0.999 * plant.build->max) {
    study.warnings.push_back(located(
        origin,
        fmt::format(
            "this facet falls to no output at a capacity of {:g}, so no more than that is built",
            plant.capacity + room)));
  }
  plant.build->max = room;
}

std::vector<Facet> read_facets(const CaseTable& table, CaseContext& context, Renewable& plant) {
  Records records(read_table(context.file(table, "facets"), table.origin("facets")),
                  "capacity resource constant", context.study.warnings);
  const std::array columns{records.required("capacity", "\"capacity\""),
                           records.required("resource", "\"resource\""),
                           records.required("constant", "\"constant\"")};
  if (records.rows().empty()) fail(records.header(), "this table needs a row for each facet");
  std::vector<Facet> facets;
  for (const int row : records.rows()) {
    const Origin origin = records.origin(row);
    const auto number = [&](int i) { return records.required_number(row, columns.at(i)); };
    facets.push_back({number(0), number(1), number(2)});
    fit_to_facet(facets.back(), plant, context.study, origin);
  }
  return facets;
}

Farm read_farm(const CaseTable& table) {
  const auto required = [&](std::string_view key, const Range& range) {
    table.require(key, "a farm's description needs it");
    return table.number(key, range).value_or(0);
  };
  table.require("rows", "a farm's description needs it");
  const Farm farm{.rows = table.integer("rows", 1, 10'000).value_or(1),
                  .row_length = required("row_length", positive),
                  .turbine_power = required("turbine_power", positive),
                  .rotor_diameter = required("rotor_diameter", positive),
                  .hub_height = required("hub_height", positive),
                  .thrust = required("thrust", share),
                  .roughness = required("roughness", positive),
                  .cut_in = required("cut_in", not_negative),
                  .rated_speed = required("rated_speed", positive),
                  .cut_out = required("cut_out", positive)};
  if (farm.roughness >= farm.hub_height) {
    fail(table.origin("roughness"), "{} is in metres, and must be below hub_height",
         table.path("roughness"));
  }
  if (farm.cut_in >= farm.rated_speed || farm.rated_speed > farm.cut_out ||
      farm.cut_out > impossible_speed) {
    fail(table.origin("rated_speed"),
         "the speeds must rise from cut_in through rated_speed to cut_out, in metres a second, but "
         "are {:g}, {:g} and {:g}",
         farm.cut_in, farm.rated_speed, farm.cut_out);
  }
  return farm;
}

/// Makes the plant's sizes whole turbines, and no more of them than the site holds.
void fit_to_site(Renewable& plant, const Farm& farm, const CaseTable& table) {
  const auto room = [&](double spacing) {
    const double in_a_row = 1 + std::floor(farm.row_length / (spacing * farm.rotor_diameter));
    return std::min<double>(in_a_row, most_in_a_row) * farm.rows * farm.turbine_power;
  };
  const auto require_whole = [&](double power, std::string_view what, const Origin& origin) {
    if (std::abs(std::remainder(power / farm.turbine_power, 1)) > 1e-6) {
      fail(origin, "the {} of {:g} is not a whole number of turbines of {:g}", what, power,
           farm.turbine_power);
    }
  };
  require_whole(plant.capacity, "capacity", table.origin());
  if (plant.build) {
    Build& build = *plant.build;
    require_whole(build.unit, "unit", build.origin);
    if (build.unit == 0) build.unit = farm.turbine_power;
    if (std::isinf(build.max))
      build.max = std::max(build.min, room(default_spacing) - plant.capacity);
  }
  if (most_capacity(plant) > room(1) * (1 + 1e-9)) {
    fail(table.origin(),
         "the site holds at most {:g} (rotors a diameter apart, {} in a row at most), but the "
         "plant may reach {:g}",
         room(1), most_in_a_row, most_capacity(plant));
  }
}

/// A farm takes its series as it is, whatever the file says of it.
void warn_of_other_wind(const Series& wind, const Farm& farm, const CaseTable& table,
                        Warnings& warnings) {
  RawSeries one{.series = {.values = {1}}, .unit = wind.unit};
  to_weather_units(one, "wind_speed");
  const double height = wind.wind_height.value_or(farm.hub_height);
  const double scale = one.series.values[0] * std::log(farm.hub_height / farm.roughness) /
                       std::log(height / farm.roughness);
  if (height <= farm.roughness || std::abs(scale - 1) < 0.005) return;
  warnings.push_back(located(
      table.origin("wind_speed"),
      fmt::format("series \"{}\" is the wind in {} at {:g} m, but is taken as in m/s at the hub, "
                  "{:g} m; it may need scale = {:.4g}",
                  wind.name, wind.unit.empty() ? "m/s" : wind.unit, height, farm.hub_height,
                  scale)));
}

/// The profile that the wind gives these turbines. Farms with the same one share it.
int resource_series(const Farm& farm, const CaseTable& table, CaseContext& context) {
  table.require("wind_speed", "name the series of the wind at hub height, in metres a second");
  std::vector<Series>& all = context.study.history.series;
  Series& wind = all[context.profile(table, "wind_speed")];
  if (const double peak = std::ranges::max(wind.values);
      peak > impossible_speed || peak <= farm.cut_in) {
    fail(table.origin("wind_speed"),
         "series \"{}\" peaks at {:g}, so it is no wind, in metres a second, that turns turbines "
         "with a cut_in of {:g}",
         wind.name, peak, farm.cut_in);
  }
  if (!wind.only_a_source) warn_of_other_wind(wind, farm, table, context.study.warnings);
  wind.only_a_source = true;
  Series resource{.name = fmt::format("{} resource ({:g}/{:g}/{:g})", wind.name, farm.cut_in,
                                      farm.rated_speed, farm.cut_out),
                  .up = std::pow(1 + wind.up, 2) - 1,
                  .down = 1 - std::pow(1 - wind.down, 2),
                  .origin = wind.origin};
  for (const double speed : wind.values) resource.values.push_back(wind_resource(farm, speed));
  const int known =
      static_cast<int>(std::ranges::find(all, resource.name, &Series::name) - all.begin());
  if (known == count(all)) all.push_back(std::move(resource));
  check_history_size(context.study.history, count(all), table.origin("wind_speed"));
  return known;
}

}  // namespace

void read_wake(const CaseTable& owner, CaseContext& context, Renewable& plant) {
  const toml::node* node = owner.find("wake");
  const bool absent = node == nullptr || (node->is_boolean() && !node->value_or(true));
  if (!absent && !node->is_table()) {
    fail(owner.origin("wake"), "{} must be {{ facets = FILE }}, a farm's description, or false",
         owner.path("wake"));
  }
  if (absent || node->as_table()->contains("facets")) {
    owner.require("profile", "name the series of its output per unit of capacity");
    if (!absent) plant.wake = Wake{read_facets(owner.table("wake", {"facets"}), context, plant)};
    return;
  }
  const CaseTable table =
      owner.table("wake", {"facets", "wind_speed", "rows", "row_length", "turbine_power",
                           "rotor_diameter", "hub_height", "thrust", "roughness", "cut_in",
                           "rated_speed", "cut_out", "tolerance"});
  const Farm farm = read_farm(table);
  if (owner.has("profile")) {
    fail(owner.origin("profile"),
         "a described farm takes its output from wake.wind_speed, so leave {} out",
         owner.path("profile"));
  }
  plant.profile = resource_series(farm, table, context);
  fit_to_site(plant, farm, table);
  const Series& resource = context.study.history.series[plant.profile];
  constexpr Range accuracy{1e-4, 1, false, false, "a share from 0.0001 to 1"};
  plant.wake = wake_envelope(farm, most_capacity(plant),
                             std::max(std::ranges::max(resource.values) * (1 + resource.up), 1.0),
                             table.number("tolerance", accuracy).value_or(0.005));
}

}  // namespace firmgrid
