// Runs a plan through days, and keeps what a planner wants to see. All in the case's units.
#pragma once

#include <string>
#include <vector>

#include "cluster/workers.hpp"
#include "history/scenarios.hpp"
#include "operation/energies.hpp"
#include "solve/first_stage.hpp"

namespace firmgrid {

/// A column of the dispatch table.
struct DispatchColumn {
  std::string owner;  ///< Empty for a total over the system.
  std::string measure;
  Dimension dimension = Dimension::power;
  bool reactive = false;
};

/// An amount at one step, of one of the program's owners.
struct Event {
  int owner = 0;
  int step = 0;
  double amount = 0;
};

struct DayRun {
  Scenario day;
  double cost = 0;                   ///< The sum of `owner_costs`.
  std::vector<double> owner_costs;   ///< From the dispatch and the prices, not from the solver.
  std::vector<double> owner_energy;  ///< Delivered: output, discharge, purchases, cuts or shed.
  std::vector<double> table;         ///< At index step * columns + column.
  double shed_energy = 0;
  double shed_cost = 0;
  Energies energies;
  std::vector<double> quota_excess;  ///< In the program's units.
  // By store that carries over.
  std::vector<double>
      misses;  ///< By how much it ends above its planned level; in the program's units.
  std::vector<double> store_values;  ///< Of a unit of its energy as the day starts, if known.
  double overrun = 0;                ///< Of its allowances, in the program's units.
  std::vector<Event> sheds;
  std::vector<Event> overlaps;          ///< The lesser of charge and discharge, where both run.
  std::vector<std::string> violations;  ///< Physical limits that no shedding could keep.
  std::vector<std::string> overruns;    ///< The case's limits on each day that physics ruled out.

  [[nodiscard]] bool is_short() const { return !sheds.empty(); }
};

std::vector<DispatchColumn> dispatch_columns(const DayProgram& program);

/// Where a quantity stands among those.
int dispatch_column(const DayProgram& program, QuantityId quantity);

/// `memories` holds a start for each day, or is empty.
std::vector<DayRun> replay(const Study& study, Workers& workers, const Sizes& sizes,
                           const Scenarios& days, std::vector<DayMemory> memories = {},
                           const Multipliers& multipliers = {});

/// Likewise, with parameters for each day.
std::vector<DayRun> replay(const Study& study, Workers& workers, const ParametersOf& given,
                           const Scenarios& days, std::vector<DayMemory> memories = {},
                           const Multipliers& multipliers = {});

/// A run's dispatch by variable of its program, in the case's units.
std::vector<double> values_of(const DayProgram& program, const DayRun& run);

}  // namespace firmgrid
