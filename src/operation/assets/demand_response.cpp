#include <map>

#include "operation/day_writer.hpp"

namespace firmgrid {

void write_asset(const DemandResponse& response, DayWriter& day) {
  day.begin(response, AssetKind::demand_response);
  day.add({.role = Role::response, .active = 1}, [&](int step) {
    return Variable{0, day.power(response.capacity) * day.series(response.profile, step),
                    day.price(response.price, step)};
  });
}

/// At each bus, or in all on a copperplate: cuts + shed <= demand, which is the most shed.
void limit_cuts_to_demand(const Study& study, DayProgram& program) {
  const auto place_of = [&](const Quantity& quantity) {
    return study.network.physics == Physics::copperplate ? 0 : program.owners[quantity.owner].bus;
  };
  std::map<int, std::vector<int>> reductions;  // By place: its cuts, then its sheds.
  for (const Role role : {Role::response, Role::shed}) {
    for (int q = 0; q < count(program.quantities); ++q) {
      const Quantity& quantity = program.quantities[q];
      if (quantity.role == role &&
          (role == Role::response || reductions.contains(place_of(quantity))))
        reductions[place_of(quantity)].push_back(q);
    }
  }
  for (const auto& [place, quantities] : reductions) {
    for (int step = 0; step < program.steps; ++step) {
      Constraint row{.owner = program.quantities[quantities[0]].owner,
                     .rule = "demand within reach",
                     .step = step,
                     .lower = -infinity,
                     .seldom_binds = true,
                     .links_steps = false};
      for (const int q : quantities) {
        row.entries.push_back({q * program.steps + step, 1});
        if (program.quantities[q].role == Role::shed)
          row.upper = std::move(row.upper) + program.variables[q * program.steps + step].upper;
      }
      program.add(std::move(row));
    }
  }
}

}  // namespace firmgrid
