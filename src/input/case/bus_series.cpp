// Lets a series deviate on its own at each bus, by giving each bus a copy of it.
#include <map>
#include <set>

#include "base/input_limits.hpp"
#include "input/case/sections.hpp"
#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

/// By series with `each_bus`, and by each bus at which it is followed: the series to follow there.
using BusSeries = std::map<int, std::map<int, int>>;

void check_room(const Study& study, int copies, const Origin& origin) {
  const History& history = study.history;
  const std::int64_t all = count(history.series) + copies;
  if (all > most_series ||
      all * history.steps * (history.days + study.days_to_generate) > most_series_values) {
    fail(origin,
         "with a copy for each of {} buses, the series pass the limit of {} series or {} values in "
         "all; take a shorter history or longer steps",
         copies, most_series, most_series_values);
  }
}

}  // namespace

void copy_series_to_buses(Study& study) {
  std::vector<Series>& all = study.history.series;
  BusSeries followed;
  for (const AssetType* type : asset_types()) {
    type->visit_profiles(study, [&](const Asset& asset, int& profile) {
      if (all[profile].each_bus) followed[profile][asset.bus] = profile;
    });
  }
  std::set<std::string> names;
  for (const Series& series : all) names.insert(series.name);
  for (auto& [source, by_bus] : followed) {
    if (by_bus.size() == 1) {
      study.warnings.push_back(located(
          all[source].origin,
          fmt::format("series \"{}\" is followed at only one bus, so each_bus changes nothing",
                      all[source].name)));
      continue;
    }
    check_room(study, count(by_bus), all[source].origin);
    for (auto& [bus, series] : by_bus) {
      Series copy = all[source];
      copy.name += "@" + study.network.buses[bus].name;
      if (!names.insert(copy.name).second)
        fail(copy.origin, "each_bus makes a series \"{}\", but that name is taken", copy.name);
      copy.copy_of = source;
      copy.only_a_source = false;
      copy.filled = 0;
      series = count(all);
      all.push_back(std::move(copy));
    }
    all[source].only_a_source = true;
  }
  for (const AssetType* type : asset_types()) {
    type->visit_profiles(study, [&](const Asset& asset, int& profile) {
      if (followed.contains(profile)) profile = followed[profile][asset.bus];
    });
  }
}

}  // namespace firmgrid
