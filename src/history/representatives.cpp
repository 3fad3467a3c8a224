#include "history/representatives.hpp"

#include <algorithm>

#include "history/clustering.hpp"

namespace firmgrid {
namespace {

std::vector<double> demand_of(const Study& study, const Scenario& day) {
  const int steps = study.history.steps;
  std::vector<double> demand(steps);
  for (const Load& load : study.loads) {
    for (int t = 0; t < steps; ++t) {
      demand[t] += load.power * (load.profile == none ? 1 : day.inputs[load.profile * steps + t]);
    }
  }
  return demand;
}

/// The energy that renewables leave uncovered. What will be built is not known yet, so the
/// candidates are taken to share the peak demand equally, as far as their `max` allows.
double net_load(const Study& study, const Scenario& day, double peak) {
  const int steps = study.history.steps;
  const auto candidates =
      std::ranges::count_if(study.renewables, [](auto& r) { return r.build.has_value(); });
  std::vector<double> net = demand_of(study, day);
  for (const Renewable& plant : study.renewables) {
    const double built =
        plant.build ? std::min(plant.build->max, peak / static_cast<double>(candidates)) : 0;
    for (int t = 0; t < steps; ++t)
      net[t] -= (plant.capacity + built) * day.inputs[plant.profile * steps + t];
  }
  double energy = 0;
  for (const double power : net) energy += std::max(power, 0.0);
  return energy;
}

std::vector<int> extreme_days(const Study& study, const Scenarios& days) {
  const auto greatest = [&](auto measure) {
    std::pair<double, int> best{-infinity, 0};
    for (int d = 0; d < count(days); ++d) best = std::max(best, {measure(days[d]), -d});
    return std::pair(best.first, -best.second);
  };
  const auto peak =
      greatest([&](const Scenario& day) { return std::ranges::max(demand_of(study, day)); });
  const auto net = greatest([&](const Scenario& day) { return net_load(study, day, peak.first); });
  return net.second == peak.second ? std::vector{peak.second}
                                   : std::vector{peak.second, net.second};
}

}  // namespace

Scenarios representatives(const Study& study, const Scenarios& days) {
  const Reduction reduction = study.reduction.value_or(Reduction{count(days)});
  if (reduction.days == count(days)) return days;
  std::vector<int> kept = reduction.keep_extremes ? extreme_days(study, days) : std::vector<int>();
  // At least one day must stand for the rest.
  kept.resize(std::min(count(kept), reduction.days - 1));
  Scenarios rest;
  for (int d = 0; d < count(days); ++d) {
    if (std::ranges::count(kept, d) == 0) rest.push_back(days[d]);
  }
  Scenarios result =
      cluster_days(rest, DayDistance(days, study.history.steps), reduction.days - count(kept),
                   reduction.clustering, study.solver.seed);
  for (const int d : kept) result.push_back(days[d]);
  return result;
}

}  // namespace firmgrid
