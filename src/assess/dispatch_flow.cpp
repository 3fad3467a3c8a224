#include "assess/dispatch_flow.hpp"

#include <cmath>
#include <map>

#include "assess/diagnosis.hpp"
#include "grid/islands.hpp"

namespace firmgrid {
namespace {

/// Under `dc` nothing has planned the reactive power, so whatever can hold a voltage does.
std::vector<double> held_voltages(const Study& study, const DayProgram& program,
                                  const Sizes& sizes) {
  const Network& network = study.network;
  std::vector<double> held(network.buses.size());
  for (int q = 0; !network.has_reactive_power() && q < count(program.quantities); ++q) {
    const Quantity& quantity = program.quantities[q];
    if (quantity.nonrenewable && program.variables[q * program.steps].upper.at(sizes, {}) > 0)
      held[program.owners[quantity.owner].bus] = network.v_slack;
  }
  for (int bus = 0; !network.has_reactive_power() && bus < count(held); ++bus) {
    if (network.buses[bus].v_set > 0) held[bus] = network.buses[bus].v_set;
  }
  held[network.slack] = network.v_slack;
  return held;
}

std::vector<double> built_ratings(const Network& network, const DayProgram& program,
                                  const Sizes& sizes) {
  std::vector<double> ratings;
  ratings.reserve(network.lines.size());
  for (int i = 0; i < count(network.lines); ++i)
    ratings.push_back(network.lines[i].rating +
                      program.reinforcements[i].at(sizes, {}) * program.scale.power);
  return ratings;
}

/// Numbered from 0.
std::vector<int> separate_systems(const Network& network) {
  Islands islands(count(network.buses));
  for (const Line& line : network.lines) {
    if (!line.is_tie || line.rating > 0) islands.join(line.from, line.to);
  }
  std::map<int, int> numbers;
  std::vector<int> systems;
  systems.reserve(network.buses.size());
  for (int bus = 0; bus < count(network.buses); ++bus)
    systems.push_back(numbers.try_emplace(islands.of(bus), count(numbers)).first->second);
  return systems;
}

}  // namespace

DispatchFlow::DispatchFlow(const Study& study, const DayProgram& program, const Sizes& sizes)
    : part{.buses = std::vector<BusVoltages>(study.network.buses.size()),
           .peak_flows = std::vector<double>(study.network.lines.size()),
           .ratings = built_ratings(study.network, program, sizes),
           .step_hours = program.step_hours},
      network_(study.network),
      program_(program),
      sizes_(sizes),
      flow_(network_, held_voltages(study, program, sizes)),
      references_(network_.references()),
      systems_(separate_systems(network_)),
      spare_(std::ranges::max(systems_) + 1) {}

void DispatchFlow::check(const Inputs& inputs, const std::vector<double>& values, int steps) {
  flow_.forget();
  for (int step = 0; step < steps; ++step) {
    AcStep& result = part.steps.emplace_back();
    write_injections(inputs, values, step, result);
    result.converged = flow_.solve(injections_);
    if (!result.converged) continue;
    read_voltages(result);
    read_flows(result);
    read_losses(result);
  }
}

void DispatchFlow::read_losses(AcStep& result) {
  for (int bus = 0; bus < count(injections_); ++bus) {
    result.loss += flow_.injection(bus).real();
    if (references_[bus]) spare_[systems_[bus]] -= (flow_.injection(bus) - injections_[bus]).real();
  }
  for (const double spare : spare_) {
    if (-spare > 10 * noticeable * program_.scale.power) result.uncovered -= spare;
  }
}

/// With the loads as they truly are, without the allowance.
void DispatchFlow::write_injections(const Inputs& inputs, const std::vector<double>& values,
                                    int step, AcStep& result) {
  const double unit = program_.scale.power;
  const double true_share = 1 / (1 + network_.loss_allowance);
  injections_.assign(network_.buses.size(), 0);
  for (const Withdrawal& load : program_.withdrawals) {
    const double level = unit * (load.active > 0 ? true_share : 1) *
                         (load.series == none ? 1 : inputs[load.series * program_.steps + step]);
    injections_[load.bus] -= level * Complex(load.active, load.reactive);
    result.served += std::max(0.0, level * load.active);
  }
  std::ranges::fill(spare_, 0);
  for (int q = 0, j = step; q < count(program_.quantities); ++q, j += program_.steps) {
    const Quantity& quantity = program_.quantities[q];
    const double value = quantity.role == Role::shed ? true_share * values[j] : values[j];
    const int bus = program_.owners[quantity.owner].bus;
    double& spare = spare_[systems_[bus]];
    injections_[bus] += value * Complex(quantity.active, quantity.reactive);
    if (quantity.role == Role::shed) result.served -= value;
    if (quantity.role == Role::sell) spare += value;
    if (quantity.role == Role::output || quantity.role == Role::buy)
      spare += unit * program_.variables[j].upper_at(sizes_, inputs) - value;
  }
  limit_spare(inputs, values, step);
}

void DispatchFlow::limit_spare(const Inputs& inputs, const std::vector<double>& values, int step) {
  const double unit = program_.scale.power;
  for (const Capability& capability : program_.capabilities) {
    const int j = program_.variable(capability.output, step);
    if (program_.quantity_of(j).role != Role::output) continue;
    const double rating = unit * capability.rating.at(sizes_, inputs);
    const double reactive = values[program_.variable(capability.reactive, step)];
    const double most = std::sqrt(std::max(0.0, rating * rating - reactive * reactive));
    spare_[systems_[program_.owners[program_.quantity_of(j).owner].bus]] -=
        std::max(0.0, unit * program_.variables[j].upper_at(sizes_, inputs) - most);
  }
}

void DispatchFlow::read_voltages(AcStep& result) {
  result.v_min = infinity;
  result.v_max = -infinity;
  for (int bus = 0; bus < count(network_.buses); ++bus) {
    const double v = flow_.magnitude(bus);
    BusVoltages& seen = part.buses[bus];
    seen = {std::min(seen.lowest, v), std::max(seen.highest, v), seen.sum + v};
    if (v < result.v_min) std::tie(result.v_min, result.v_min_bus) = std::pair(v, bus);
    if (v > result.v_max) std::tie(result.v_max, result.v_max_bus) = std::pair(v, bus);
    if (references_[bus]) continue;
    result.low_voltage |= v < network_.buses[bus].v_min - ac_tolerance;
    result.high_voltage |= v > network_.buses[bus].v_max + ac_tolerance;
  }
}

void DispatchFlow::read_flows(AcStep& result) {
  for (int line = 0; line < count(part.ratings); ++line) {
    const double apparent = flow_.flow(line).apparent();
    part.peak_flows[line] = std::max(part.peak_flows[line], apparent);
    // A line of no rating may still carry rounding.
    const double loading = apparent / std::max(part.ratings[line], 1e-4 * program_.scale.power);
    if (loading > result.loading)
      std::tie(result.loading, result.loaded_line) = std::pair(loading, line);
  }
  result.overloaded = result.loading > 1 + ac_tolerance;
}

}  // namespace firmgrid
