#pragma once

#include <algorithm>

#include "operation/day_program.hpp"

namespace firmgrid {

/// Sums over a day or a year: energies, and the emissions that go with them. A case's limits and a
/// result's shares are both defined here.
struct Energies {
  double demand = 0;
  double shed = 0;
  double cut = 0;  ///< By demand response.
  double sold = 0;
  double nonrenewable = 0;  ///< From generators and from the grid.
  double curtailed = 0;
  double emissions = 0;

  /// What one unit of the quantity's energy adds. Power balances, so demand is the sum of all
  /// injections, which keeps the series out of a limit's row.
  static Energies per_unit_of(const Quantity& quantity) {
    const auto is = [&](Role role) { return quantity.role == role ? 1.0 : 0.0; };
    return {.demand = quantity.active,
            .shed = is(Role::shed),
            .cut = is(Role::response),
            .sold = is(Role::sell),
            .nonrenewable = quantity.nonrenewable ? 1.0 : 0.0,
            .emissions = quantity.emission_rate};
  }

  void add(double weight, const Energies& other) {
    for (const auto sum : {&Energies::demand, &Energies::shed, &Energies::cut, &Energies::sold,
                           &Energies::nonrenewable, &Energies::curtailed, &Energies::emissions})
      this->*sum += weight * other.*sum;
  }

  [[nodiscard]] double served() const { return demand - shed - cut + sold; }
  [[nodiscard]] double unserved_share() const { return demand > 0 ? shed / demand : 0; }
  [[nodiscard]] double renewable_share() const {
    return served() > 1e-9 * demand ? std::max(0.0, 1 - nonrenewable / served()) : 1;
  }
  /// Linear in the energies. For a share, at most 0 where it keeps `limit`; else the emissions.
  [[nodiscard]] double against(LimitName name, double limit) const {
    if (name == LimitName::unserved_share) return shed - limit * demand;
    if (name == LimitName::renewable_share) return nonrenewable - (1 - limit) * served();
    return emissions;
  }
};

}  // namespace firmgrid
