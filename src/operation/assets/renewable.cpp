#include <cmath>

#include "operation/day_writer.hpp"

namespace firmgrid {

void write_asset(const Renewable& renewable, DayWriter& day) {
  day.begin(renewable, AssetKind::renewable);
  const Affine capacity =
      day.power(renewable.capacity) + day.built(day.add_size(renewable.capacity, renewable.build));
  const auto available = [&](int step) { return capacity * day.series(renewable.profile, step); };
  // Curtailment costs c * (available - output): a fixed cost, of which output earns some back.
  day.add({.role = Role::output, .active = 1, .curtailable = true}, [&](int step) {
    const Affine curtailment = day.price(renewable.curtailment_cost, step);
    const Affine marginal = day.price(renewable.marginal_cost, step);
    day.add_fixed({.step = step,
                   .amount = curtailment * available(step),
                   .output = count(day.program.variables),
                   .output_price = marginal});
    Variable output{0, available(step), marginal - curtailment};
    if (!renewable.wake) return output;
    for (const Facet& facet : renewable.wake->facets) {
      output.more_uppers.push_back(facet.capacity * capacity +
                                   day.power(facet.resource) * day.series(renewable.profile, step) +
                                   day.power(facet.constant));
    }
    return output;
  });
  day.add_reactive([&](int step) {
    const Affine swing = std::tan(std::acos(renewable.min_power_factor)) * available(step);
    return Variable{-swing, swing};
  });
}

}  // namespace firmgrid
