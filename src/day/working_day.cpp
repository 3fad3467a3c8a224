#include "day/working_day.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace firmgrid {
namespace {

/// A row that may be left out is dropped once it has been slack for more solves than this.
constexpr int idle_day_solves_kept = 1;
/// Duals smaller than HiGHS's own tolerance say nothing.
constexpr double dual_tolerance = 2e-7;
/// In one step. To add this many gradients takes about as long as to solve the network once.
constexpr int many_binding_rows = 16;
/// Shedding that is within this share of its price of paying is likely to be wanted next time.
constexpr double nearly_paying = 0.2;

}  // namespace

ReducedDay::ReducedDay(const DayProgram& day_program)
    : program(day_program),
      sensitivities(program.network),
      injections(program.injections()),
      balances(system_balances(program.network)) {}

WorkingDay::WorkingDay(const ReducedDay& reduced_day)
    : reduced(reduced_day), program(reduced_day.program), flow_(program.network) {
  for (auto* by_variable : {&lower, &upper, &prices, &values, &reduced_costs}) {
    by_variable->resize(program.variables.size());
  }
  limit_bounds.resize(program.limit_bounds.size());
}

void WorkingDay::open(const Parameters& day_parameters, const Inputs& day_inputs,
                      const DayMemory& memory) {
  parameters = day_parameters;
  inputs = day_inputs;
  for (int j = 0; j < count(program.variables); ++j) {
    const Variable& variable = program.variables[j];
    lower[j] = variable.lower.at(parameters, inputs);
    upper[j] = variable.upper_at(parameters, inputs);
    prices[j] = variable.price.at(parameters, inputs);
  }
  for (int i = 0; i < count(limit_bounds); ++i) {
    limit_bounds[i] = program.limit_bounds[i].at(parameters, inputs);
  }
  program.demand(day_inputs, demand);
  std::ranges::fill(values, 0);
  rows.clear();
  demand_states_.clear();
  has_constraint_.assign(program.constraints.size(), false);
  has_limit_.assign(limit_bounds.size() * program.steps, false);
  if (memory.rows.empty()) return start_cold();

  for (const RowId& id : memory.rows) add_row(id);
  positions = memory.positions;
  present = memory.present;
  for (int q = 0; q < count(program.quantities); ++q) {
    const int curve = program.quantities[q].curve;
    for (int step = 0; curve != none && step < program.steps; ++step) {
      values[q * program.steps + step] = memory.curve_outputs[curve * program.steps + step];
    }
  }
}

void WorkingDay::start_cold() {
  for (int step = 0; step < program.steps; ++step) {
    for (int i = 0; i < count(reduced.balances); ++i) {
      add_row({.kind = RowKind::balance, .index = i, .step = step});
    }
  }
  for (int i = 0; i < count(program.constraints); ++i) {
    const Constraint& constraint = program.constraints[i];
    if (!constraint.seldom_binds) add_row({.index = i, .step = constraint.step});
  }
  positions.assign(program.variables.size(), lp::Position::lower);
  present.resize(program.variables.size());
  for (int j = 0; j < count(present); ++j) present[j] = program.quantity_of(j).role != Role::shed;
}

void WorkingDay::save(DayMemory& memory) const {
  memory.rows.clear();
  for (const WorkingRow& row : rows) {
    RowId id = row.id;
    const bool optional = id.kind == RowKind::limit || (id.kind == RowKind::constraint &&
                                                        program.constraints[id.index].seldom_binds);
    id.idle = optional && id.position == lp::Position::basic && row.excess == 0 ? id.idle + 1 : 0;
    if (id.idle <= idle_day_solves_kept) memory.rows.push_back(id);
  }
  memory.positions = positions;
  memory.present = present;
  memory.curve_outputs.resize(program.curves.size() * program.steps);
  for (int q = 0; q < count(program.quantities); ++q) {
    const Quantity& quantity = program.quantities[q];
    if (quantity.curve == none && quantity.role != Role::shed) continue;
    for (int step = 0, j = q * program.steps; step < program.steps; ++step, ++j) {
      if (quantity.curve != none) {
        memory.curve_outputs[quantity.curve * program.steps + step] = values[j];
      } else if (values[j] == 0 && positions[j] != lp::Position::basic &&
                 reduced_costs[j] >= nearly_paying * prices[j]) {
        memory.present[j] = false;
      }
    }
  }
}

void WorkingDay::inject_demand() {
  injections_.resize(demand.size());
  std::ranges::transform(demand, injections_.begin(), std::negate());
}

void WorkingDay::add_row(const RowId& id) {
  WorkingRow& row = rows.emplace_back(WorkingRow{id});
  if (id.kind == RowKind::constraint) {
    has_constraint_[id.index] = true;
    row.lower = program.constraints[id.index].lower.at(parameters, inputs);
    row.upper = program.constraints[id.index].upper.at(parameters, inputs);
    return;
  }
  const bool limit = id.kind == RowKind::limit;
  row.gradient = limit ? &reduced.sensitivities.gradient(id.index) : &reduced.balances[id.index];
  if (!limit) {
    const std::vector<double>& by_node = row.gradient->by_node;
    const auto first = demand.begin() + static_cast<std::ptrdiff_t>(id.step) * count(by_node);
    row.lower = row.upper = std::transform_reduce(by_node.begin(), by_node.end(), first, 0.0);
    return;
  }
  if (demand_states_.empty()) {
    inject_demand();
    flow_.solve(injections_, program.steps, demand_states_);
  }
  has_limit_[static_cast<std::size_t>(id.step) * limit_bounds.size() + id.index] = true;
  row.lower = -infinity;
  row.upper = limit_bounds[id.index];
  for (const lp::Entry& entry : program.network.limits[id.index].entries)
    row.upper -= entry.value * demand_states_[id.step * program.network.states + entry.column];
}

void WorkingDay::solve_network(std::vector<double>& states) {
  const int nodes = program.network.nodes();
  const int steps = program.steps;
  inject_demand();
  for (int q = 0, j = 0; q < count(program.quantities); ++q) {
    for (int step = 0; step < steps; ++step, ++j) {
      if (values[j] == 0) continue;
      for (const lp::Entry& at : reduced.injections[q])
        injections_[step * nodes + at.column] += at.value * values[j];
    }
  }
  flow_.solve(injections_, steps, states);
}

double WorkingDay::weight(const Goal& goal, int quantity, int variable) const {
  const Role role = program.quantities[quantity].role;
  double weight = goal.cost * prices[variable];
  if (role == Role::shed) weight += goal.shed * program.step_hours;
  if (program.quantities[quantity].opposite) weight += goal.cycling;
  if (!goal.multipliers.empty()) weight += goal.multipliers[quantity];
  return weight;
}

/// Where a step has many binding limits, one solve for their sum is quicker than adding gradients.
void WorkingDay::compute_nodal_prices() {
  const int nodes = program.network.nodes();
  nodal_prices.assign(demand.size(), 0);
  const auto add = [&](int step, double weight, const Gradient& gradient) {
    double* prices_of_step = &nodal_prices[static_cast<std::size_t>(step) * nodes];
    for (int node = 0; node < nodes; ++node)
      prices_of_step[node] += weight * gradient.by_node[node];
  };
  std::vector<int> binding(program.steps);
  for (const WorkingRow& row : rows)
    binding[row.id.step] += row.gradient != nullptr && row.dual != 0;
  std::vector<std::vector<lp::Entry>> sums(program.steps);
  for (const WorkingRow& row : rows) {
    if (row.dual == 0 || row.gradient == nullptr) continue;
    if (row.id.kind != RowKind::limit || binding[row.id.step] < many_binding_rows) {
      add(row.id.step, row.dual, *row.gradient);
      continue;
    }
    for (const lp::Entry& entry : program.network.limits[row.id.index].entries)
      sums[row.id.step].push_back({entry.column, row.dual * entry.value});
  }
  for (int step = 0; step < program.steps; ++step) {
    if (!sums[step].empty()) add(step, 1, flow_.gradient(sums[step]));
  }
}

void WorkingDay::compute_reduced_costs(const Goal& goal) {
  const int nodes = program.network.nodes();
  compute_nodal_prices();
  std::ranges::fill(reduced_costs, 0);
  for (const WorkingRow& row : rows) {
    if (row.dual == 0 || row.gradient != nullptr) continue;
    for (const lp::Entry& entry : program.constraints[row.id.index].entries)
      reduced_costs[entry.column] -= row.dual * entry.value;
  }
  for (int q = 0, j = 0; q < count(program.quantities); ++q) {
    for (int step = 0; step < program.steps; ++step, ++j) {
      reduced_costs[j] += weight(goal, q, j);
      for (const lp::Entry& at : reduced.injections[q]) {
        reduced_costs[j] -= at.value * nodal_prices[step * nodes + at.column];
      }
    }
  }
}

void WorkingDay::waive_violations(const Goal& goal) {
  for (WorkingRow& row : rows) {
    if (violation_price(goal, row.id) == 0) continue;
    row.lower += row.excess;
    row.upper += row.excess;
    row.waived += std::exchange(row.excess, 0);
  }
}

void WorkingDay::hold_optimum(const Goal& goal) {
  for (int j = 0; j < count(values); ++j) {
    const Quantity& quantity = program.quantity_of(j);
    const bool curved = goal.cost > 0 && quantity.curve != none;
    const bool barred = !goal.may_shed && quantity.role == Role::shed;
    if (curved || barred || std::abs(reduced_costs[j]) > dual_tolerance) {
      lower[j] = upper[j] = values[j];
    }
  }
  for (WorkingRow& row : rows) {
    if (std::abs(row.dual) > dual_tolerance) row.lower = row.upper = row.activity;
  }
}

std::vector<double> WorkingDay::step_costs() const {
  std::vector<double> costs(program.steps);
  for (int q = 0, j = 0; q < count(program.quantities); ++q) {
    const int curve = program.quantities[q].curve;
    for (int step = 0; step < program.steps; ++step, ++j) {
      costs[step] +=
          prices[j] * values[j] + (curve == none ? 0 : program.curves[curve].value(values[j]));
    }
  }
  for (const FixedCost& fixed : program.fixed_costs)
    costs[fixed.step] += fixed.amount.at(parameters, inputs);
  return costs;
}

double WorkingDay::shed_energy() const {
  double sum = 0;
  for (int j = 0; j < count(values); ++j) {
    if (values[j] != 0 && program.quantity_of(j).role == Role::shed) sum += values[j];
  }
  return sum * program.step_hours;
}

double WorkingDay::violation() const {
  double sum = 0;
  for (const WorkingRow& row : rows) sum += std::abs(row.waived + row.excess);
  return sum;
}

}  // namespace firmgrid
