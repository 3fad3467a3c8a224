#include "history/net_load.hpp"

#include <algorithm>
#include <numeric>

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
    for (int t = 0; t < steps; ++t) {
      const double profile = day.inputs[plant.profile * steps + t];
      net[t] -= (plant.capacity + built) * (plant.wake ? std::min(profile, 1.0) : profile);
    }
  }
  double energy = 0;
  for (const double power : net) energy += std::max(power, 0.0);
  return energy;
}

}  // namespace

int day_of_peak_demand(const Study& study, const Scenarios& days) {
  const auto peak = [&](const Scenario& day) { return std::ranges::max(demand_of(study, day)); };
  return static_cast<int>(std::ranges::max_element(days, {}, peak) - days.begin());
}

std::vector<int> by_net_load(const Study& study, const Scenarios& days) {
  if (days.empty()) return {};
  const double peak = std::ranges::max(demand_of(study, days[day_of_peak_demand(study, days)]));
  std::vector<double> energies;
  for (const Scenario& day : days) energies.push_back(net_load(study, day, peak));
  std::vector<int> order(days.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int d) { return energies[d]; });
  return order;
}

}  // namespace firmgrid
