// One day at given parameters, as the small program that is really solved: the network is
// eliminated, and only the rows and columns that have mattered so far are present.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "grid/sensitivities.hpp"
#include "lp/solver.hpp"
#include "operation/day_program.hpp"

namespace firmgrid {

/// The day program with what is worked out once for all days and threads.
struct ReducedDay {
  explicit ReducedDay(const DayProgram& day_program);

  /// Of a unit of the quantity, in a function of the injections.
  [[nodiscard]] double coefficient(const Gradient& gradient, int quantity) const {
    double sum = 0;
    for (const lp::Entry& at : injections[quantity]) sum += at.value * gradient.by_node[at.column];
    return sum;
  }

  const DayProgram& program;
  Sensitivities sensitivities;
  std::vector<std::vector<lp::Entry>> injections;  ///< By quantity, at nodes.
  std::vector<Gradient> balances;
};

enum class RowKind : std::uint8_t { constraint, balance, limit };

struct RowId {
  RowKind kind = RowKind::constraint;
  lp::Position position = lp::Position::basic;
  std::uint8_t idle = 0;  ///< For how many solves in a row it has been slack.
  int index = 0;          ///< Among those of its kind.
  int step = 0;
};

/// All that one solve of a day hands to the next. A solve depends on nothing else, which is why
/// results do not depend on which thread takes the day.
struct DayMemory {
  std::vector<RowId> rows;
  std::vector<lp::Position> positions;  ///< By variable.
  std::vector<std::uint8_t> present;    ///< By variable.
  std::vector<double> curve_outputs;    ///< At index curve * steps + step.
};

/// The weights of what is minimised. With the default `violation`, rows must hold exactly.
struct Goal {
  double cost = 0;
  double shed = 0;  ///< On shed energy.
  double violation = infinity;
  double cycling = 0;  ///< On the quantities that undo one another.
  bool may_shed = true;
  double reactive = 0;  ///< On the size of reactive output, away from the slack bus.
  std::span<const double> multipliers;  ///< On each quantity, if any.
  std::optional<double> overrun;        ///< In place of `violation`, on the case's own limits.
};

struct WorkingRow {
  RowId id;
  const Gradient* gradient = nullptr;  ///< Absent for a constraint of the program.
  double lower = 0;
  double upper = 0;
  double activity = 0;
  double excess = 0;  ///< By how much the activity is above the bounds; negative if below.
  double dual = 0;
  double waived = 0;  ///< Earlier excess, by which the bounds have since been moved.
};

class WorkingDay {
 public:
  explicit WorkingDay(const ReducedDay& reduced_day);

  /// Keeps references to `day_parameters` and `day_inputs`. An empty memory is a cold start.
  void open(const Parameters& day_parameters, const Inputs& day_inputs, const DayMemory& memory);
  /// Leaves out what has been idle.
  void save(DayMemory& memory) const;

  void add_row(const RowId& id);
  [[nodiscard]] bool has_constraint(int index) const { return has_constraint_[index]; }
  [[nodiscard]] bool has_limit(int index, int step) const {
    return has_limit_[static_cast<std::size_t>(step) * limit_bounds.size() + index];
  }

  /// The variable's coefficient in the goal, apart from its curve.
  [[nodiscard]] double weight(const Goal& goal, int quantity, int variable) const;
  /// What the goal charges for each unit by which the row is violated.
  [[nodiscard]] double violation_price(const Goal& goal, const RowId& row) const {
    if (row.kind != RowKind::constraint) return goal.violation;
    const Constraint& constraint = program.constraints[row.index];
    if (constraint.is_wish()) return goal.overrun.value_or(goal.violation);
    if (constraint.links_steps) return goal.violation;
    return infinity;
  }
  /// Whether it is reactive output that has to travel: the slack bus's only makes up the balance.
  [[nodiscard]] bool is_remote_reactive(int quantity) const {
    const Quantity& own = program.quantities[quantity];
    return own.role == Role::reactive && program.owners[own.owner].bus != program.network.slack;
  }
  /// The variable's upper bound under the goal.
  [[nodiscard]] double ceiling(const Goal& goal, int quantity, int variable) const {
    return goal.may_shed || program.quantities[quantity].role != Role::shed ? upper[variable] : 0;
  }
  /// Sets `reduced_costs` of every variable, present or not, from the rows' duals.
  void compute_reduced_costs(const Goal& goal);
  /// Shuts out every solution that is worse for the goal just minimised (complementary slackness).
  void hold_optimum(const Goal& goal);
  /// Moves the bounds of the rows whose violation the goal priced, so that they hold as they are.
  void waive_violations(const Goal& goal);

  /// The network's states at each step, for the present `values`.
  void solve_network(std::vector<double>& states);

  [[nodiscard]] std::vector<double> step_costs() const;
  [[nodiscard]] double shed_energy() const;
  [[nodiscard]] double violation() const;
  /// By how much the store ends above its planned level.
  [[nodiscard]] double miss_at_midnight(const Carry& carry) const {
    return values[program.variable(program.stores[carry.store].level, program.steps - 1)] -
           program.constraints[carry.end_row].lower.at(parameters, inputs);
  }

  const ReducedDay& reduced;
  const DayProgram& program;
  std::span<const double> parameters;
  std::span<const double> inputs;

  // By variable.
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> prices;
  std::vector<double> values;
  std::vector<double> reduced_costs;
  std::vector<lp::Position> positions;
  std::vector<std::uint8_t> present;

  std::vector<WorkingRow> rows;
  std::vector<double> limit_bounds;
  // At index step * nodes + node.
  std::vector<double> demand;
  std::vector<double> nodal_prices;

 private:
  void start_cold();
  void inject_demand();
  void compute_nodal_prices();

  LinearFlow flow_;
  std::vector<double> injections_;
  std::vector<double> demand_states_;  ///< With the demand alone; empty until a limit needs them.
  std::vector<bool> has_constraint_;
  std::vector<bool> has_limit_;
};

}  // namespace firmgrid
