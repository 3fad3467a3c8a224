#include "operation/day_writer.hpp"

namespace firmgrid {

void write_asset(const GridConnection& grid, DayWriter& day) {
  day.begin(grid, AssetKind::grid);
  day.add(
      {.role = Role::buy, .active = 1, .emission_rate = grid.emission_rate, .nonrenewable = true},
      [&](int step) {
        return Variable{0, day.power(grid.import_limit), day.price(grid.buy_price, step)};
      });
  if (grid.export_limit > 0) {
    day.add({.role = Role::sell, .active = -1}, [&](int step) {
      return Variable{0, day.power(grid.export_limit), -day.price(grid.sell_price, step)};
    });
  }
  day.add_reactive([](int /*step*/) { return Variable{-infinity, infinity}; });
}

}  // namespace firmgrid
