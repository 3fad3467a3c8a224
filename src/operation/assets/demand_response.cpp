#include "operation/day_writer.hpp"

namespace firmgrid {

void write_asset(const DemandResponse& response, DayWriter& day) {
  day.begin(response, AssetKind::demand_response);
  day.add({.role = Role::response, .active = 1}, [&](int step) {
    return Variable{0, day.power(response.capacity) * day.series(response.profile, step),
                    day.price(response.price, step)};
  });
}

}  // namespace firmgrid
