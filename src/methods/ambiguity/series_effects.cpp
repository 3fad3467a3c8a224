#include "methods/ambiguity/series_effects.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

/// Whether less demand can always be met by turning supply down, at no cost. Network limits and
/// ramps can prevent that, as can a minimum output, a source that is paid to run, or a store that
/// must be drawn down.
bool supply_turns_down_freely(const DayProgram& program, const Scenarios& days) {
  if (!program.network.limits.empty() || program.network.reactive ||
      !std::ranges::all_of(program.carries, &Carry::may_end_higher) ||
      std::ranges::any_of(program.stores, &Store::is_demand) ||
      std::ranges::any_of(program.constraints,
                          [](auto& row) { return row.seldom_binds && row.links_steps; }) ||
      std::ranges::any_of(program.withdrawals, [](auto& load) { return load.active < 0; })) {
    return false;
  }
  for (int j = 0; j < count(program.variables); ++j) {
    const Quantity& quantity = program.quantity_of(j);
    const Variable& variable = program.variables[j];
    if (quantity.active <= 0) continue;
    const double slope = quantity.curve == none ? 0 : program.curves[quantity.curve].slope(0);
    const auto paid = [&](const Scenario& day) {
      return variable.price.at({}, day.inputs) + slope < 0;
    };
    if (!variable.lower.is_zero() || std::ranges::any_of(days, paid)) return false;
  }
  return true;
}

}  // namespace

std::vector<SeriesEffect> series_effects(const DayProgram& program, const Scenarios& days) {
  std::vector<SeriesEffect> effects(days[0].inputs.size() / program.steps);
  for (const Variable& variable : program.variables) {
    for (const Affine::Term& term : variable.price.terms()) {
      effects[term.input / program.steps].is_price = true;
    }
  }
  // `sign` is 1 for a figure whose rise raises the cost. Sizes and profiles are never negative.
  const auto note = [&](const Affine& figure, double sign) {
    for (const Affine::Term& term : figure.terms()) {
      const int input = term.second_input == none ? term.input : term.second_input;
      if (input == none) continue;
      SeriesEffect& effect = effects[input / program.steps];
      const bool either_way = term.second_input != none;  // The first is a price, of any sign.
      effect.rise_may_harm |= either_way || sign * term.coefficient > 0;
      effect.fall_may_harm |= either_way || sign * term.coefficient < 0;
    }
  };
  for (int j = 0; j < count(program.variables); ++j) {
    if (program.quantity_of(j).role == Role::shed) continue;  // Its bound is part of the demand.
    note(program.variables[j].lower, 1);
    note(program.variables[j].upper, -1);
    for (const Affine& bound : program.variables[j].more_uppers) note(bound, -1);
  }
  for (const Constraint& constraint : program.constraints) {
    if (!constraint.links_steps) continue;  // Likewise.
    note(constraint.lower, 1);
    note(constraint.upper, -1);
  }
  for (const FixedCost& fixed : program.fixed_costs) note(fixed.amount, 1);
  const bool turns_down = supply_turns_down_freely(program, days);
  for (const Withdrawal& load : program.withdrawals) {
    if (load.series == none) continue;
    SeriesEffect& effect = effects[load.series];
    effect.is_demand = effect.rise_may_harm = true;
    effect.fall_may_harm |= !turns_down;
  }
  return effects;
}

}  // namespace firmgrid
