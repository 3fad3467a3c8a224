#include "operation/day_program.hpp"

#include <array>

#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

void write_network(const Network& network, DayWriter& day) {
  DayProgram& program = day.program;
  program.network = linearise(network, program.scale.power);
  program.reinforcements.resize(network.lines.size());
  for (int i = 0; i < count(network.lines); ++i) {
    const Line& line = network.lines[i];
    if (!line.build) continue;
    day.begin({line.name, none}, AssetKind::line);
    program.reinforcements[i] = day.built(day.add_size(line.rating, line.build));
  }
  for (const NetworkLimit& limit : program.network.limits) {
    const bool widens = limit.kind == LimitKind::rating;
    program.limit_bounds.push_back(
        limit.bound + (widens ? limit.widening * program.reinforcements[limit.element] : 0.0));
  }
}

DayProgram write_assets(const Study& study, const Scale& scale) {
  DayWriter day(study, scale);
  for (const AssetType* type : asset_types()) {
    if (type->kind != AssetKind::load) type->write_all(day);
  }
  load_type().write_all(day);
  for (const AssetType* type : asset_types()) type->write_joint_rules(study, day.program);
  write_network(study.network, day);
  return std::move(day.program);
}

/// Where only some loads may be shed, the case asks that the others are served. That is no law of
/// physics, so a test day that cannot serve them sheds them too.
void keep_firm_loads(DayProgram& program) {
  for (int step = 0; step < program.steps; ++step) {
    Constraint row{.owner = none,
                   .rule = "firm loads",
                   .step = step,
                   .lower = -infinity,
                   .links_steps = false};
    for (int q = 0; q < count(program.quantities); ++q) {
      if (program.quantities[q].unpriced) row.entries.push_back({program.variable({q}, step), 1});
    }
    program.add(std::move(row));
  }
}

}  // namespace

DayProgram write_day(const Study& study, const Scale& scale) {
  DayProgram program = write_assets(study, scale);
  if (study.may_shed() && !study.may_shed_all()) keep_firm_loads(program);
  write_quotas(study, program);
  return program;
}

DayProgram repriced(DayProgram program, const std::vector<double>& prices) {
  program.curves.clear();
  program.fixed_costs.clear();
  program.quotas.clear();
  for (Quantity& quantity : program.quantities) quantity.curve = none;
  for (int j = 0; j < count(program.variables); ++j)
    program.variables[j].price = prices[j / program.steps];
  return program;
}

DayProgram write_stress_day(const Study& study, const Scale& scale) {
  DayProgram program = write_assets(study, scale);
  program.may_shed = true;
  std::vector<double> prices;
  prices.reserve(program.quantities.size());
  for (const Quantity& quantity : program.quantities)
    prices.push_back(quantity.role == Role::shed ? program.step_hours : 0);
  return repriced(std::move(program), prices);
}

const Affine& Variable::tightest_upper(std::span<const double> parameters,
                                       std::span<const double> inputs) const {
  if (more_uppers.empty()) return upper;
  const Affine* tightest = &upper;
  double least = upper.at(parameters, inputs);
  for (const Affine& bound : more_uppers) {
    const double value = bound.at(parameters, inputs);
    if (value >= least) continue;
    least = value;
    tightest = &bound;
  }
  return *tightest;
}

std::string DayProgram::title(const Constraint& constraint) const {
  if (constraint.keeps_firm_loads()) return firm_supply;
  if (constraint.owner == none) return fmt::format("limits.{}", constraint.rule);
  return fmt::format("the {} of \"{}\"", constraint.rule, owners[constraint.owner].name);
}

std::vector<std::vector<lp::Entry>> DayProgram::injections() const {
  std::vector<std::vector<lp::Entry>> result(quantities.size());
  for (int q = 0; q < count(quantities); ++q) {
    const Quantity& quantity = quantities[q];
    const int bus = owners[quantity.owner].bus;
    if (quantity.active != 0) result[q].push_back({network.active_node(bus), quantity.active});
    if (quantity.reactive != 0 && network.reactive) {
      result[q].push_back({network.reactive_node(bus), quantity.reactive});
    }
  }
  return result;
}

void DayProgram::demand(const Inputs& inputs, std::vector<double>& by_node) const {
  const int nodes = network.nodes();
  by_node.assign(static_cast<std::size_t>(steps) * nodes, 0);
  for (const Withdrawal& load : withdrawals) {
    for (int step = 0; step < steps; ++step) {
      const double level = load.series == none ? 1 : inputs[load.series * steps + step];
      by_node[step * nodes + network.active_node(load.bus)] += load.active * level;
      if (network.reactive) {
        by_node[step * nodes + network.reactive_node(load.bus)] += load.reactive * level;
      }
    }
  }
}

const char* name_of(Role role) {
  constexpr std::array names{"output",  "reactive", "charge", "discharge", "level",
                             "buy",     "sell",     "cut",    "shed",      "inflow",
                             "lacking", "surplus",  "overrun"};
  return names.at(static_cast<std::size_t>(role));
}

const char* name_of(Dimension dimension) {
  constexpr std::array names{"power", "energy", "charge_power"};
  return names.at(static_cast<std::size_t>(dimension));
}

}  // namespace firmgrid
