#include "operation/day_writer.hpp"

namespace firmgrid {

DayWriter::DayWriter(const Study& case_study, const Scale& scale)
    : study(case_study),
      program{.steps = case_study.history.steps,
              .step_hours = case_study.history.step_hours(),
              .scale = scale,
              .may_shed = case_study.may_shed()} {}

void DayWriter::begin(const Asset& asset, AssetKind kind) {
  program.owners.push_back({asset.name, kind, asset.bus});
}

Affine DayWriter::series(int index, int step) const {
  return index == none ? Affine(1) : Affine({.input = index * program.steps + step});
}

Affine DayWriter::price(const Price& price, int step) const {
  return hourly(program.scale.power) *
         (price.series == none ? Affine(price.constant) : series(price.series, step));
}

Affine DayWriter::new_size(double existing, const Build& build, Dimension dimension) {
  program.sizes.push_back({owner(), dimension, build, existing});
  return Affine({.size = count(program.sizes) - 1});
}

Affine DayWriter::capacity(double existing, const std::optional<Build>& build,
                           Dimension dimension) {
  return power(existing) + (build ? new_size(existing, *build, dimension) : Affine());
}

int DayWriter::add(Quantity quantity, const std::function<Variable(int)>& variable_at) {
  quantity.owner = owner();
  const double emission_cost =
      hourly(program.scale.power) * quantity.emission_rate * study.emission_price;
  program.quantities.push_back(quantity);
  for (int step = 0; step < program.steps; ++step) {
    Variable& variable = program.variables.emplace_back(variable_at(step));
    variable.price = variable.price + emission_cost;
  }
  return count(program.variables) - program.steps;
}

void DayWriter::add_reactive(const std::function<Variable(int)>& variable_at) {
  const Variable first = variable_at(0);
  if (study.network.has_reactive_power() && !(first.lower.is_zero() && first.upper.is_zero())) {
    add({.role = Role::reactive, .reactive = 1}, variable_at);
  }
}

void DayWriter::add(Constraint constraint) {
  constraint.owner = owner();
  program.add(std::move(constraint));
}

void DayWriter::add_fixed(FixedCost cost) {
  cost.owner = owner();
  if (!cost.amount.is_zero()) program.fixed_costs.push_back(std::move(cost));
}

}  // namespace firmgrid
