#include "operation/window.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

// In the program's units, in which energy typically costs 1.
constexpr double last_resort_price = 1e3;
constexpr double nudge = 1e-4;
constexpr double no_ceiling = 1e9;

DayProgram write_steps(Study study, const Scale& scale, int steps) {
  study.history.steps = steps;
  study.limits = {};
  DayProgram program = write_day(study, scale);
  program.may_shed = true;
  return program;
}

/// Dearer than to shed any load that has a price.
double price_of_last_resort(const Study& study, const Scale& scale) {
  double dearest = 0;
  for (const Load& load : study.loads) {
    const Price price = load.value_of_lost_load.value_or(Price());
    dearest = std::max(dearest, price.series == none
                                    ? price.constant
                                    : std::ranges::max(study.history.series[price.series].values));
  }
  return std::max(last_resort_price, 10 * dearest / scale.price());
}

/// Of its smallest machine: the one that exists, a unit, or all that is built.
double least_running_output(const Machines& machines, double capacity) {
  if (machines.unit == 0 || capacity <= machines.existing) return machines.min_load * capacity;
  return machines.min_load *
         std::min(machines.unit, machines.existing > 0 ? machines.existing : capacity);
}

}  // namespace

Window::Window(const Study& study, const Scale& scale, const Sizes& sizes, int steps)
    : plain_(write_steps(study, scale, steps)),
      program_(plain_),
      first_loss_(count(study.history.series) * steps),
      inputs_(first_loss_ + steps) {
  program_.withdrawals.push_back(
      {.bus = study.network.slack, .active = 1, .series = first_loss_ / steps});
  std::erase_if(program_.constraints, [](const Constraint& row) { return row.is_wish(); });
  break_ties(price_of_last_resort(study, scale));
  for (const Machines& machines : plain_.machines) {
    const double capacity =
        plain_.variables[plain_.variable(machines.output, 0)].upper.at(sizes, {});
    if (const double least = least_running_output(machines, capacity); least > 0)
      add_engine(machines.output.index, least, sizes);
  }
  for (const Store& store : plain_.stores) {
    first_aim_inputs_.push_back(inputs_);
    if (store.carries_over) add_aim(store);
  }
  unwrap();
}

/// The last level earns the value below the aim, and what stands above it pays the difference back.
void Window::add_aim(const Store& store) {
  const int steps = program_.steps;
  const Affine aim = new_input();
  const Affine value_below = new_input();
  const Affine difference = new_input();
  const int last = program_.variable(store.level, steps - 1);
  program_.variables[last].price = program_.variables[last].price - value_below;
  const int owner = program_.quantities[store.level.index].owner;
  program_.quantities.push_back({.owner = owner, .role = Role::surplus});
  program_.variables.resize(program_.variables.size() + steps - 1);
  program_.variables.push_back({0, infinity, difference});
  program_.add({.owner = owner,
                .rule = "aim",
                .step = steps - 1,
                .entries = {{last, 1}, {count(program_.variables) - 1, -1}},
                .lower = -infinity,
                .upper = aim,
                .links_steps = false});
}

void Window::set_aim(Inputs& inputs, int store, const Aim& aim) const {
  double cheapest_shed = infinity;
  for (int j = 0; j < count(plain_.variables); j += plain_.steps) {
    if (plain_.quantity_of(j).role != Role::shed) continue;
    for (int t = j; t < j + plain_.steps; ++t)
      cheapest_shed = std::min(cheapest_shed, program_.variables[t].price.at({}, inputs));
  }
  const double most = 0.98 * cheapest_shed / plain_.stores[store].drain;
  const double below = std::min(aim.value_below, most);
  const int first = first_aim_inputs_[store];
  inputs[first] = aim.level;
  inputs[first + 1] = below;
  inputs[first + 2] = std::max(0.0, below - aim.value_above);
}

/// Of equal dispatches, take the one that serves load now and leaves most in store.
void Window::break_ties(double last_resort) {
  const int steps = program_.steps;
  for (int j = 0; j < count(program_.variables); ++j) {
    const Role role = program_.quantity_of(j).role;
    Affine& price = program_.variables[j].price;
    if (role == Role::shed) {
      if (program_.quantity_of(j).unpriced) price = last_resort * program_.step_hours;
      price = price + nudge * program_.step_hours * (steps - j % steps);
    }
    if (role == Role::level) price = j % steps == steps - 1 ? -nudge : -nudge / 100;
  }
}

void Window::add_engine(int quantity, double least, const Sizes& sizes) {
  const int steps = program_.steps;
  const double min_output = program_.variables[quantity * steps].lower.at(sizes, {});
  if (min_output >= least) return;
  engines_.push_back({quantity, count(program_.quantities), least, inputs_, min_output > 0});
  program_.quantities.push_back(
      {.owner = program_.quantities[quantity].owner, .role = Role::sell, .active = -1});
  for (int step = 0; step < steps; ++step) {
    const Affine floor = new_input();
    program_.variables[quantity * steps + step].lower = floor;
    program_.variables[quantity * steps + step].more_uppers.push_back(new_input());
    program_.variables.push_back({0, floor, 10 * nudge * program_.step_hours});
  }
  // It could never start or stop with a ramp below its minimum load, so that is the least ramp.
  for (Constraint& constraint : program_.constraints) {
    if (constraint.owner != program_.quantities[quantity].owner || !constraint.links_steps ||
        min_output > 0)
      continue;
    if (constraint.lower.at(sizes, {}) > -least) constraint.lower = -least;
    if (constraint.upper.at(sizes, {}) < least) constraint.upper = least;
  }
}

/// Where the first step's constraint reaches back to the last step, it takes an input instead.
void Window::unwrap() {
  const int steps = program_.steps;
  for (Constraint& constraint : program_.constraints) {
    if (constraint.step != 0 || !constraint.links_steps) continue;
    std::erase_if(constraint.entries, [&](const lp::Entry& entry) {
      if (entry.column % steps != steps - 1) return false;
      carried_.emplace_back(entry.column / steps, inputs_);
      const Affine before = entry.value * new_input();
      constraint.lower = constraint.lower - before;
      constraint.upper = constraint.upper - before;
      return true;
    });
  }
}

Inputs Window::inputs(Inputs series, const std::vector<double>& before, int step) const {
  series.resize(inputs_);
  for (const auto& [quantity, input] : carried_)
    series[input] = before[quantity * program_.steps + step];
  for (const Engine& engine : engines_) {
    for (int t = 0; t < program_.steps; ++t) commit(series, engine, t, Commitment::free);
  }
  return series;
}

void Window::commit(Inputs& inputs, const Engine& engine, int step, Commitment commitment) {
  if (engine.must_run) commitment = Commitment::on;
  inputs[engine.first_input + 2 * step] = commitment == Commitment::on ? engine.least : 0;
  inputs[engine.first_input + 2 * step + 1] = commitment == Commitment::off ? 0 : no_ceiling;
}

}  // namespace firmgrid
