#include "operation/wake/wake_keys.hpp"

#include <algorithm>
#include <cmath>

#include "history/alignment.hpp"
#include "operation/wake/envelope.hpp"
#include "operation/wake/jensen.hpp"

namespace firmgrid {
namespace {

constexpr int most_in_a_row = 300;
/// In rotor diameters: how close turbines may stand unless the case says more.
constexpr double default_spacing = 2;
/// Above the strongest hourly wind on record, in metres a second.
constexpr double impossible_speed = 120;
constexpr Range facet_accuracy{1e-4, 1, false, false, "a share from 0.0001 to 1"};
const KeyDefault described = KeyDefault::required("a farm's description needs it");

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

std::vector<Facet> read_facets(const Section& table, Study& study, Renewable& plant) {
  std::vector<Facet> facets;
  for (const auto& [numbers, origin] :
       table.file_rows("facets", "capacity resource constant", "facet")) {
    facets.push_back({numbers[0], numbers[1], numbers[2]});
    fit_to_facet(facets.back(), plant, study, origin);
  }
  return facets;
}

Farm read_farm(const Section& table) {
  const Farm farm = table.read(farm_keys);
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
void fit_to_site(Renewable& plant, const Farm& farm, const Section& table) {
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
void warn_of_other_wind(const Series& wind, const Farm& farm, const Section& table,
                        Warnings& warnings) {
  const double height = wind.wind_height.value_or(farm.hub_height);
  const double scale = wind.metres_a_second * std::log(farm.hub_height / farm.roughness) /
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
int resource_series(const Farm& farm, const Section& table, Study& study) {
  std::vector<Series>& all = study.history.series;
  Series& wind = all[table.get<int>("wind_speed")];
  if (const double peak = std::ranges::max(wind.values);
      peak > impossible_speed || peak <= farm.cut_in) {
    fail(table.origin("wind_speed"),
         "series \"{}\" peaks at {:g}, so it is no wind, in metres a second, that turns turbines "
         "with a cut_in of {:g}",
         wind.name, peak, farm.cut_in);
  }
  if (!wind.only_a_source) warn_of_other_wind(wind, farm, table, study.warnings);
  wind.only_a_source = true;
  Series resource{.name = fmt::format("{} resource ({:g}/{:g}/{:g})", wind.name, farm.cut_in,
                                      farm.rated_speed, farm.cut_out),
                  .up = std::pow(1 + wind.up, 2) - 1,
                  .down = 1 - std::pow(1 - wind.down, 2),
                  .origin = wind.origin,
                  .each_bus = wind.each_bus};
  for (const double speed : wind.values) resource.values.push_back(wind_resource(farm, speed));
  const int known =
      static_cast<int>(std::ranges::find(all, resource.name, &Series::name) - all.begin());
  if (known == count(all)) all.push_back(std::move(resource));
  check_history_size(study.history, count(all), table.origin("wind_speed"));
  return known;
}

}  // namespace

const KeyTable facet_keys{
    "Wakes",
    "`wake = { facets = \"FILE\" }` bounds a renewable's output. Its `profile` may then exceed 1. "
    "A facet that falls to no output limits the plant's size.",
    {{"facets", takes::file(), "", KeyDefault::required(),
      "A table with the columns `capacity`, `resource` and `constant`, in the case's power unit",
      Fingerprinted::no}}};

const KeysOf<Farm> farm_keys{
    "Wind farms",
    "Or `wake` describes a farm, which then has no `profile`. Without a `build.max`, turbines may "
    "stand two rotor diameters apart; with one, down to one diameter.",
    {{"wind_speed", takes::series(), "m/s",
      KeyDefault::required("name the series of the wind at hub height, in metres a second"),
      "At hub height. If it has `up` or `down`, the farm's profile deviates as their square."},
     {"rows", &Farm::rows, takes::whole(1, 10'000), "", described, "They lie along the wind"},
     {"row_length", &Farm::row_length, takes::number(positive), "m", described, "Of each"},
     {"turbine_power", &Farm::turbine_power, takes::number(positive), "power", described,
      "Only whole turbines are built"},
     {"rotor_diameter", &Farm::rotor_diameter, takes::number(positive), "m", described,
      "Of a turbine"},
     {"hub_height", &Farm::hub_height, takes::number(positive), "m", described, "Of a turbine"},
     {"thrust", &Farm::thrust, takes::number(any_share), "", described, "The thrust coefficient"},
     {"roughness", &Farm::roughness, takes::number(positive), "m", described, "Of the ground"},
     {"cut_in", &Farm::cut_in, takes::number(not_negative), "m/s", described,
      "Where output starts"},
     {"rated_speed", &Farm::rated_speed, takes::number(positive), "m/s", described,
      "Where it is full"},
     {"cut_out", &Farm::cut_out, takes::number(positive), "m/s", described, "Where it stops"},
     {"tolerance", takes::number(facet_accuracy), "", 0.005,
      "How far the kept facets may lie above the hull, as a share of the farm's greatest output"}}};

void read_wake(const Section& owner, Study& study, Renewable& plant) {
  const bool absent = !owner.has("wake") || owner.is_off("wake");
  if (!absent && !owner.has_table("wake")) {
    fail(owner.origin("wake"), "{} must be {{ facets = FILE }}, a farm's description, or false",
         owner.path("wake"));
  }
  if (absent || owner.has_table_with("wake", "facets")) {
    owner.require("profile", "name the series of its output per unit of capacity");
    if (!absent) plant.wake = Wake{read_facets(*owner.section("wake", facet_keys), study, plant)};
    return;
  }
  // A misspelt "facets" is then pointed to its key.
  static const KeyTable either{.parts = {&facet_keys, &farm_keys}};
  const std::unique_ptr<Section> wake = owner.section("wake", either);
  const Section& table = *wake;
  const Farm farm = read_farm(table);
  if (owner.has("profile")) {
    fail(owner.origin("profile"),
         "a described farm takes its output from wake.wind_speed, so leave {} out",
         owner.path("profile"));
  }
  plant.profile = resource_series(farm, table, study);
  fit_to_site(plant, farm, table);
  const Series& resource = study.history.series[plant.profile];
  plant.wake = wake_envelope(farm, most_capacity(plant),
                             std::max(std::ranges::max(resource.values) * (1 + resource.up), 1.0),
                             table.get<double>("tolerance"));
}

}  // namespace firmgrid
