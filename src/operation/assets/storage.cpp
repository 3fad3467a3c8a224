#include <cmath>

#include "operation/day_writer.hpp"

namespace firmgrid {

void write_asset(const Storage& storage, DayWriter& day) {
  day.begin(storage, AssetKind::storage);
  const Affine power = day.capacity(storage.power, storage.build_power);
  const Affine energy = day.capacity(storage.energy, storage.build_energy, Dimension::energy);
  if (storage.hours && storage.build_power) {
    const int last = count(day.program.sizes) - 1;
    day.program.ties.push_back({last - 1, last, *storage.hours});
  }
  const auto flow = [&](int step) {
    return Variable{0, power, day.price(storage.throughput_cost, step)};
  };
  const int charge = day.add({.role = Role::charge, .active = -1}, flow);
  const int discharge = day.add({.role = Role::discharge, .active = 1}, flow);
  // The level at the end of each step. The day wraps around, so the last is also the start.
  const int level = day.add({.role = Role::level}, [&](int /*step*/) {
    return Variable{storage.soc_min * energy, storage.soc_max * energy};
  });

  const int steps = day.program.steps;
  const double hours = day.program.step_hours;
  const double kept = std::pow(1 - storage.self_discharge, hours);
  for (int step = 0; step < steps; ++step) {
    std::vector<lp::Entry> entries{{charge + step, -hours * storage.charge_efficiency},
                                   {discharge + step, hours / storage.discharge_efficiency},
                                   {level + step, steps > 1 ? 1 : 1 - kept}};
    if (steps > 1) entries.push_back({level + (step + steps - 1) % steps, -kept});
    day.add({.rule = "energy balance", .step = step, .entries = std::move(entries)});
  }
}

}  // namespace firmgrid
