#include "assess/replay.hpp"

#include <algorithm>
#include <cmath>

#include "assess/diagnosis.hpp"
#include "assess/dispatch_costs.hpp"
#include "cluster/share.hpp"
#include "solve/quotas/multiplier_search.hpp"

namespace firmgrid {

namespace {

/// The error allowed in a quadratic cost, for each hour of the day.
constexpr double accuracy_an_hour = 2e-8;
/// A cold start costs several warm ones, so days run in chains of this many, each from the basis of
/// the one before. The chains are fixed, so the result does not depend on the threads.
constexpr int chain_length = 16;

/// In the order of `dispatch_columns`.
std::vector<double> table_of(const WorkingDay& day) {
  const DayProgram& program = day.program;
  const int nodes = program.network.nodes();
  std::vector<double> table;
  for (int step = 0; step < program.steps; ++step) {
    const auto demand = day.demand.begin() + static_cast<std::ptrdiff_t>(step) * nodes;
    table.push_back(std::accumulate(demand, demand + program.network.buses, 0.0));
    const std::size_t shed = table.size();
    table.push_back(0);
    for (int q = 0; q < count(program.quantities); ++q) {
      const int j = q * program.steps + step;
      if (is_miss(program.quantities[q].role)) continue;
      if (program.quantities[q].role == Role::shed) {
        table[shed] += day.values[j];
        continue;
      }
      table.push_back(day.values[j]);
      if (program.quantities[q].curtailable) {
        table.push_back(program.variables[j].upper_at(day.parameters, day.inputs) - day.values[j]);
      }
    }
  }
  for (double& value : table) value = std::abs(value) < 1e-12 ? 0 : value * program.scale.power;
  table.shrink_to_fit();
  return table;
}

Energies energies_of(const WorkingDay& day) {
  const DayProgram& program = day.program;
  const double unit = program.scale.power * program.step_hours;
  Energies sums;
  for (int j = 0; j < count(program.variables); ++j) {
    const Quantity& quantity = program.quantity_of(j);
    const double energy = unit * day.values[j];
    sums.add(energy, Energies::per_unit_of(quantity));
    if (quantity.curtailable && quantity.active > 0)
      sums.curtailed += unit * program.variables[j].upper_at(day.parameters, day.inputs) - energy;
  }
  return sums;
}

DayRun summarise(const WorkingDay& day, const Scenario& scenario) {
  const DayProgram& program = day.program;
  const Scale& scale = program.scale;
  DayRun run{.day = scenario,
             .table = table_of(day),
             .energies = energies_of(day),
             .quota_excess = quota_excess(day)};
  for (const Carry& carry : program.carries) run.misses.push_back(day.miss_at_midnight(carry));
  run.owner_costs.resize(program.owners.size());
  run.owner_energy.resize(program.owners.size());
  // The same allowance as the solvers have, so that a plan on the edge of a day still serves it.
  const bool sheds = day.shed_energy() > noticeable;
  const std::vector<double> costs = dispatch_costs(program, day.parameters, day.inputs, day.values);
  for (int j = 0; j < count(program.variables); ++j) {
    const Quantity& quantity = program.quantity_of(j);
    const double value = day.values[j];
    const int step = j % program.steps;
    run.owner_costs[quantity.owner] += scale.money * costs[j];
    const bool of_load = program.owners[quantity.owner].kind == AssetKind::load;
    if (quantity.active > 0 && (!of_load || (sheds && quantity.role == Role::shed))) {
      run.owner_energy[quantity.owner] += scale.power * value * program.step_hours;
    }
    if (quantity.role == Role::overrun) run.overrun += value;
    if (quantity.role == Role::shed) run.shed_cost += scale.money * costs[j];
    if (sheds && quantity.role == Role::shed && value > 1e-12) {
      run.sheds.push_back({quantity.owner, step, scale.power * value});
      run.shed_energy += scale.power * value * program.step_hours;
    }
    if (program.opposite_of(j) < j) continue;
    if (const double both = std::min(value, day.values[program.opposite_of(j)]);
        both > noticeable) {
      run.overlaps.push_back({quantity.owner, step, scale.power * both});
    }
  }
  for (int i = 0; i < count(program.constraints); ++i) {
    const Constraint& row = program.constraints[i];
    if (!row.is_wish() || row.entries.empty() ||
        std::ranges::count(program.allowances, i, &Allowance::row) > 0)
      continue;
    const int last = row.entries.back().column;
    if (program.quantity_of(last).role == Role::overrun && day.values[last] > noticeable)
      run.overruns.push_back(program.title(row));
  }
  for (const FixedCost& fixed : program.fixed_costs) {
    if (fixed.output == none)
      run.owner_costs[fixed.owner] += scale.money * fixed.amount.at(day.parameters, day.inputs);
  }
  run.energies.shed = run.shed_energy;
  run.cost = std::accumulate(run.owner_costs.begin(), run.owner_costs.end(), 0.0);
  return run;
}

/// Days that are joined may do so as a last resort, without a row that says it.
bool sheds_firm_load(const Study& study, const DayProgram& program, const DayRun& run) {
  if (!run.is_short() || !study.may_shed() || study.may_shed_all()) return false;
  std::vector<bool> firm(program.owners.size());
  for (const Quantity& quantity : program.quantities) {
    if (quantity.unpriced) firm[quantity.owner] = true;
  }
  return std::ranges::any_of(run.sheds, [&](const Event& shed) {
    return firm[shed.owner] && shed.amount > noticeable * program.scale.power;
  });
}

struct ReplayJob {
  /// A chain of days.
  struct Task {
    std::vector<DayRun> runs;  ///< At first, only their days.
    std::vector<Parameters> parameters;
    DayMemory memory;
    std::vector<std::vector<WorkingRow>> broken;
  };

  double accuracy = 0;
  Multipliers multipliers;

  void operator()(Task& task, DaySolver& solver, const Stop& /*stop*/) const {
    for (int i = 0; i < count(task.runs); ++i) {
      DayRun& run = task.runs[i];
      const WorkingDay& day =
          solver.operate(task.parameters[i], run.day.inputs, task.memory, accuracy, multipliers);
      task.broken.push_back(broken_rows(day));
      run = summarise(day, run.day);
    }
  }
};

}  // namespace

std::vector<DispatchColumn> dispatch_columns(const DayProgram& program) {
  std::vector<DispatchColumn> columns{{"", "demand"}, {"", "shed"}};
  for (const Quantity& quantity : program.quantities) {
    if (quantity.role == Role::shed || is_miss(quantity.role)) continue;
    const std::string& owner = program.owners[quantity.owner].name;
    const bool of_load = program.owners[quantity.owner].kind == AssetKind::load;
    const char* measure = of_load && quantity.role == Role::charge      ? "drawn"
                          : of_load && quantity.role == Role::discharge ? "used"
                                                                        : name_of(quantity.role);
    columns.push_back({owner, measure,
                       quantity.role == Role::level ? Dimension::energy : Dimension::power,
                       quantity.role == Role::reactive});
    if (quantity.curtailable)
      columns.push_back({owner, quantity.role == Role::inflow ? "spilled" : "curtailed"});
  }
  return columns;
}

int dispatch_column(const DayProgram& program, QuantityId quantity) {
  int column = 2;
  for (const Quantity& before : std::span(program.quantities).first(quantity.index)) {
    if (before.role != Role::shed && !is_miss(before.role)) column += before.curtailable ? 2 : 1;
  }
  return column;
}

std::vector<DayRun> replay(const Study& study, Workers& workers, const Sizes& sizes,
                           const Scenarios& days, std::vector<DayMemory> memories,
                           const Multipliers& multipliers) {
  const ParametersOf given = [&](const Scenario& /*day*/) { return sizes; };
  return replay(study, workers, given, days, std::move(memories), multipliers);
}

std::vector<DayRun> replay(const Study& study, Workers& workers, const ParametersOf& given,
                           const Scenarios& days, std::vector<DayMemory> memories,
                           const Multipliers& multipliers) {
  std::vector<DayRun> runs(days.size());
  const double accuracy = accuracy_an_hour * study.history.period_hours();
  const int length = memories.empty() && count(days) >= 4 * chain_length ? chain_length : 1;
  const auto take = [&](int chain) {
    ReplayJob::Task task{.memory = memories.empty() ? DayMemory() : std::move(memories[chain])};
    for (int d = chain * length; d < std::min((chain + 1) * length, count(days)); ++d) {
      task.runs.push_back({days[d]});
      task.parameters.push_back(given(days[d]));
    }
    return task;
  };
  const auto give = [&](int chain, ReplayJob::Task task) {
    for (int i = 0; i < count(task.runs); ++i) {
      DayRun& run = runs[chain * length + i] = std::move(task.runs[i]);
      const DayProgram& program = workers.program();
      std::erase_if(task.broken[i], [&](const WorkingRow& row) {
        if (row.id.kind != RowKind::constraint) return false;
        const Constraint& constraint = program.constraints[row.id.index];
        if (constraint.is_wish()) run.overruns.push_back(program.title(constraint));
        return constraint.is_wish();
      });
      if (run.overruns.empty() && sheds_firm_load(study, program, run))
        run.overruns.emplace_back(firm_supply);
      run.violations = describe_violations(study, program, task.broken[i]);
    }
  };
  share(workers, ReplayJob{accuracy, multipliers}, (count(days) + length - 1) / length, never_stop,
        take, give);
  return runs;
}

std::vector<double> values_of(const DayProgram& program, const DayRun& run) {
  std::vector<double> values(program.variables.size());
  const int width = count(run.table) / program.steps;
  std::vector<int> shed_quantities(program.owners.size());
  for (int q = 0, column = 2; q < count(program.quantities); ++q) {
    const Quantity& quantity = program.quantities[q];
    if (is_miss(quantity.role)) continue;
    if (quantity.role == Role::shed) {
      shed_quantities[quantity.owner] = q;
      continue;
    }
    for (int step = 0; step < program.steps; ++step)
      values[q * program.steps + step] = run.table[step * width + column];
    column += quantity.curtailable ? 2 : 1;
  }
  for (const Event& shed : run.sheds)
    values[shed_quantities[shed.owner] * program.steps + shed.step] = shed.amount;
  return values;
}

}  // namespace firmgrid
