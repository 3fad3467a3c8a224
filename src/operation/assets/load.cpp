#include "operation/day_writer.hpp"

namespace firmgrid {

void write_asset(const Load& load, DayWriter& day) {
  day.begin(load, AssetKind::load);
  const double with_losses = load.power > 0 ? 1 + day.study.network.loss_allowance : 1;
  const double power = with_losses * day.power(load.power);
  day.program.withdrawals.push_back(
      {load.bus, power, with_losses * day.power(load.reactive_power), load.profile});
  if (load.power <= 0) return;
  const Price lost_load = day.study.value_of_lost_load.value_or(Price());
  // Shedding is an injection at the load's own power factor.
  day.add({.role = Role::shed, .active = 1, .reactive = load.reactive_power / load.power},
          [&](int step) {
            return Variable{0, power * day.series(load.profile, step), day.price(lost_load, step)};
          });
}

}  // namespace firmgrid
