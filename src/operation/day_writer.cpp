#include "operation/day_writer.hpp"

namespace firmgrid {

DayWriter::DayWriter(const Study& case_study, const Scale& scale)
    : study(case_study),
      program{.steps = case_study.history.steps,
              .step_hours = case_study.history.step_hours(),
              .scale = scale,
              .may_shed = case_study.may_shed()} {}

void DayWriter::begin(const Asset& asset, AssetKind kind) {
  owner_ = count(program.owners);
  program.owners.push_back({asset.name, kind, asset.bus});
}

Affine DayWriter::series(int index, int step) const {
  return index == none ? Affine(1) : Affine({.input = index * program.steps + step});
}

Affine DayWriter::price(const Price& price, int step) const {
  return hourly(program.scale.power) *
         (price.series == none ? Affine(price.constant) : series(price.series, step));
}

int DayWriter::position_of(const Parameter& parameter) const {
  // The one that is wanted is mostly the newest.
  for (int p = count(program.parameters) - 1; p >= 0; --p) {
    const Parameter& known = program.parameters[p];
    if (known.source == parameter.source && known.index == parameter.index) return p;
  }
  return none;
}

Affine DayWriter::parameter(const Parameter& wanted) {
  if (position_of(wanted) == none) program.parameters.push_back(wanted);
  return Affine({.parameter = position_of(wanted)});
}

SizeId DayWriter::add_size(double existing, const std::optional<Build>& build,
                           Dimension dimension) {
  if (!build) return {};
  program.parameters.push_back({Parameter::Source::size, count(program.sizes)});
  program.sizes.push_back({owner_, dimension, *build, existing});
  return {count(program.sizes) - 1};
}

Affine DayWriter::built(SizeId size) const {
  if (size.index == none) return 0;
  return Affine({.parameter = position_of({Parameter::Source::size, size.index})});
}

void DayWriter::tie(SizeId power, SizeId energy, double hours) {
  if (power.index != none) program.ties.push_back({power.index, energy.index, hours});
}

LinkId DayWriter::add_link(Link link) {
  link.owner = owner_;
  program.links.push_back(link);
  return {count(program.links) - 1};
}

QuantityId DayWriter::add(Quantity quantity, const std::function<Variable(int)>& variable_at) {
  quantity.owner = owner_;
  const double emission_cost =
      hourly(program.scale.power) * quantity.emission_rate * study.emission_price;
  program.quantities.push_back(quantity);
  for (int step = 0; step < program.steps; ++step) {
    Variable& variable = program.variables.emplace_back(variable_at(step));
    variable.price = variable.price + emission_cost;
  }
  return {count(program.quantities) - 1};
}

// The day wraps around, so the last level is also the start.
void DayWriter::add(const Store& store) {
  program.stores.emplace_back(store).first_balance = count(program.constraints);
  if (!store.is_demand) {
    program.quantities[store.charge.index].opposite = store.discharge;
    program.quantities[store.discharge.index].opposite = store.charge;
  }
  const int steps = program.steps;
  for (int step = 0; step < steps; ++step) {
    std::vector<lp::Entry> entries{
        {program.variable(store.charge, step), -store.gain},
        {program.variable(store.discharge, step), store.drain},
        {program.variable(store.level, step), steps > 1 ? 1 : 1 - store.kept}};
    if (steps > 1)
      entries.push_back({program.variable(store.level, (step + steps - 1) % steps), -store.kept});
    if (store.inflow)
      entries.push_back({program.variable(store.inflow, step), -program.step_hours});
    add(Constraint{.rule = "energy balance", .step = step, .entries = std::move(entries)});
  }
}

QuantityId DayWriter::add_reactive(const std::function<Variable(int)>& variable_at) {
  const Variable first = variable_at(0);
  if (!study.network.has_reactive_power() || (first.lower.is_zero() && first.upper.is_zero()))
    return {};
  return add({.role = Role::reactive, .reactive = 1}, variable_at);
}

void DayWriter::add(Constraint constraint) {
  constraint.owner = owner_;
  program.add(std::move(constraint));
}

void DayWriter::add_fixed(FixedCost cost) {
  cost.owner = owner_;
  if (!cost.amount.is_zero()) program.fixed_costs.push_back(std::move(cost));
}

}  // namespace firmgrid
