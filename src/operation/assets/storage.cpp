#include <cmath>

#include "operation/day_writer.hpp"

namespace firmgrid {

void write_asset(const Storage& storage, DayWriter& day) {
  day.begin(storage, AssetKind::storage);
  const SizeId new_power = day.add_size(storage.power, storage.build_power);
  const SizeId new_energy = day.add_size(storage.energy, storage.build_energy, Dimension::energy);
  if (storage.hours) day.tie(new_power, new_energy, *storage.hours);
  const Affine power = day.power(storage.power) + day.built(new_power);
  const Affine energy = day.power(storage.energy) + day.built(new_energy);

  const auto flow = [&](int step) {
    return Variable{0, power, day.price(storage.throughput_cost, step)};
  };
  const auto level = [&](int /*step*/) {
    return Variable{storage.soc_min * energy, storage.soc_max * energy};
  };
  const double hours = day.program.step_hours;
  day.add(Store{.charge = day.add({.role = Role::charge, .active = -1}, flow),
                .discharge = day.add({.role = Role::discharge, .active = 1}, flow),
                .level = day.add({.role = Role::level}, level),
                .kept = std::pow(1 - storage.self_discharge, hours),
                .gain = hours * storage.charge_efficiency,
                .drain = hours / storage.discharge_efficiency});
}

}  // namespace firmgrid
