#include "input/case/likely_slips.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "input/tables/titles.hpp"
#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

/// Sizes that differ by this much more likely differ in their unit.
constexpr double suspect_ratio = 200;
/// Four months: more than a season.
constexpr double most_days_unseen = 122;
constexpr double least_undated_days = 7;

void warn_of_night_sun(Study& study) {
  const History& history = study.history;
  if (history.step > std::chrono::hours(3) ||
      history.step * history.steps % std::chrono::days(1) != std::chrono::seconds(0))
    return;
  constexpr std::string_view solar_words = "solar pv sun photovoltaic";
  std::set<int> seen;
  for (const Renewable& plant : study.renewables) {
    const Series& series = history.series[plant.profile];
    if (!(series.solar || has_word(plant.name, solar_words) ||
          has_word(series.name, solar_words)) ||
        !seen.insert(plant.profile).second)
      continue;
    double all = 0;
    double night = 0;
    for (int i = 0; i < count(series.values); ++i) {
      const auto hour = history.step * i / std::chrono::hours(1) % 24;
      all += series.values[i];
      if (hour >= 22 || hour < 3) night += series.values[i];
    }
    if (night <= all / 50) continue;
    study.warnings.push_back(located(
        series.origin, fmt::format("series \"{}\" gives {:.0f}% of its solar output at night, from "
                                   "22:00 to 03:00; check time.zone and the zone of its stamps",
                                   series.name, 100 * night / all)));
  }
}

void warn_of_series_units(Study& study) {
  const double own = kilowatts_in(study.power_unit);
  std::set<int> loads;
  for (const Load& load : study.loads) {
    if (load.profile != none && load.power == 1) loads.insert(load.profile);
  }
  for (int i = 0; i < count(study.history.series); ++i) {
    const Series& series = study.history.series[i];
    const auto warn = [&](const std::string& remedy) {
      study.warnings.push_back(
          located(series.origin,
                  fmt::format("series \"{}\" is in {}, but the case is in {}; it may need {}",
                              series.name, series.unit, study.power_unit, remedy)));
    };
    const auto unit = power_unit_named(series.unit);
    if (unit && unit->kilowatts != own && loads.contains(i))
      warn(fmt::format("unit = \"{}\"", series.unit));
    const auto per =
        unit ? std::nullopt : power_unit_named(series.unit.substr(series.unit.rfind('/') + 1));
    if (per && per->per_interval && per->kilowatts != own)
      warn(fmt::format("scale = {:g}", own / per->kilowatts));
  }
}

void warn_of_unequal_sizes(Study& study) {
  std::vector<double> peaks;
  for (const Series& series : study.history.series)
    peaks.push_back(std::ranges::max(series.values));
  double demand = 0;
  for (const Load& load : study.loads) {
    if (load.power > 0) demand += load.power * (load.profile == none ? 1 : peaks[load.profile]);
  }
  double supply = 0;
  for (const AssetOutline& asset : outlines_of(study)) {
    if (asset.is_source) supply += asset.existing + asset.buildable;
  }
  double existing = 0;
  for (const Generator& generator : study.generators) existing += generator.capacity;
  const bool too_little = supply > 0 && demand > suspect_ratio * supply;
  if (!too_little && !(demand > 0 && existing > suspect_ratio * demand)) return;
  study.warnings.push_back(located(
      {study.file},
      fmt::format("demand peaks at about {0:g} {1}, but {2} {3:g} {1}; are kW and MW mixed up?",
                  demand, study.power_unit,
                  too_little ? "all that could supply it is" : "the generators already have",
                  too_little ? supply : existing)));
}

/// The training days stand for the whole year, so they should come from all parts of it.
void warn_of_missing_seasons(Study& study) {
  constexpr double year = 365.25;
  const History& history = study.history;
  if (!history.weights.empty()) return;  // The case says what they stand for.
  const double length = history.period_hours() / 24;
  const auto changes = [&](const Series& series) {
    return !std::equal(series.values.begin() + history.steps, series.values.end(),
                       series.values.begin());
  };
  // A few days without dates are more likely chosen to be typical than taken in a row.
  if (!history.start &&
      (history.days * length < least_undated_days || std::ranges::none_of(history.series, changes)))
    return;
  std::vector<double> starts;
  for (const int day : study.train) starts.push_back(std::fmod(day * length, year));
  std::ranges::sort(starts);
  double widest = starts.front() + year - starts.back();
  for (int i = 1; i < count(starts); ++i) widest = std::max(widest, starts[i] - starts[i - 1]);
  if (widest - length < most_days_unseen) return;
  study.warnings.push_back(located(
      {study.file},
      fmt::format("{}the training days cover only part of the year, with none in {:.0f} months on "
                  "end; the plan has seen no other season",
                  history.start ? "" : "if the history's days follow one another, ",
                  (widest - length) / year * 12)));
}

}  // namespace

void warn_of_likely_slips(Study& study) {
  warn_of_night_sun(study);
  warn_of_series_units(study);
  warn_of_unequal_sizes(study);
  warn_of_missing_seasons(study);
}

}  // namespace firmgrid
