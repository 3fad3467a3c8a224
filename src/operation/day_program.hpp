// The one program for one day. Parameters and series move its bounds and prices, never its matrix.
// Everything that solves or transforms it knows nothing of batteries or voltages.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "case/study.hpp"
#include "grid/linear_network.hpp"
#include "operation/affine.hpp"
#include "operation/assets/kinds.hpp"
#include "operation/convex_cost.hpp"
#include "operation/decisions.hpp"
#include "operation/scale.hpp"

namespace firmgrid {

/// The last three are by how much a day misses its links, and are no part of its dispatch.
enum class Role {
  output,
  reactive,
  charge,
  discharge,
  level,
  buy,
  sell,
  response,
  shed,
  inflow,
  lacking,
  surplus,
  overrun
};

inline bool is_miss(Role role) { return role >= Role::lacking; }

/// To whom variables, constraints, costs and sizes belong.
struct Owner {
  std::string name;
  AssetKind kind = AssetKind::load;
  int bus = none;
};

struct QuantityId {
  int index = none;

  explicit operator bool() const { return index != none; }
};

/// A decision that has one variable at each step.
struct Quantity {
  int owner = 0;
  Role role = Role::output;
  double active = 0;  ///< What one unit of it injects at the owner's bus.
  double reactive = 0;
  int curve = none;  ///< A convex cost, on top of the variable's price.
  double emission_rate = 0;
  bool nonrenewable = false;  ///< Burnt or bought.
  bool curtailable = false;   ///< What it leaves of its upper bound is lost.
  /// What undoes it, as discharge does charge. To run both at once only wastes energy.
  QuantityId opposite;
  double steering = 0;    ///< The part of its price that guides the dispatch, but that nobody pays.
  bool unpriced = false;  ///< Shedding without a value of lost load.
};

/// Energy that each step hands to the next:  level = kept * before + gain * charge - drain *
/// discharge + hours * inflow.
struct Store {
  QuantityId charge;
  QuantityId discharge;
  QuantityId level;  ///< At the end of each step.
  double kept = 1;
  double gain = 1;
  double drain = 1;
  QuantityId inflow;
  bool carries_over = false;
  bool is_demand = false;  ///< A load's own buffer, which can serve nothing else.
  int first_balance = 0;   ///< Among the constraints.
};

/// An output that comes from machines with a minimum load, which the day itself leaves out.
struct Machines {
  QuantityId output;
  double min_load = 0;  ///< As a share.
  double existing = 0;
  double unit = 0;  ///< Of those that are built; 0 if they count as one with what exists.
};

/// A limit on apparent power, which the day keeps by an octagon inside the circle.
struct Capability {
  QuantityId output;
  QuantityId reactive;
  Affine rating;
};

struct Variable {
  Affine lower;
  Affine upper;
  Affine price;
  std::vector<Affine> more_uppers;  ///< Further upper bounds, such as a wake's facets.

  /// The upper bound that is least here.
  [[nodiscard]] const Affine& tightest_upper(std::span<const double> parameters,
                                             std::span<const double> inputs) const;
  /// Its value. Outside the range that they were made for, the further bounds stop at 0.
  [[nodiscard]] double upper_at(std::span<const double> parameters,
                                std::span<const double> inputs) const {
    const double plain = upper.at(parameters, inputs);
    if (more_uppers.empty()) return plain;
    return std::min(plain,
                    std::max(0.0, tightest_upper(parameters, inputs).at(parameters, inputs)));
  }
};

/// A row in the day's variables. The network's own rows stand apart.
struct Constraint {
  int owner = 0;  ///< `none` for a limit of the case.
  std::string rule;
  int step = 0;
  std::vector<lp::Entry> entries;  ///< In distinct variables.
  Affine lower;
  Affine upper;
  bool seldom_binds = false;  ///< May be left out until it is violated.
  /// If not, its variables are all of its own step, and it can be kept whatever else is broken.
  bool links_steps = true;

  /// A limit of the case, as opposed to physics.
  [[nodiscard]] bool is_wish() const { return owner == none; }
  /// The wish that, at its step, no load without a price is shed.
  [[nodiscard]] bool keeps_firm_loads() const { return is_wish() && !links_steps; }
};

/// Demand: active and reactive power, times a series if there is one.
struct Withdrawal {
  int bus = 0;
  double active = 0;
  double reactive = 0;
  int series = none;
};

/// A cost that no decision of the day changes.
struct FixedCost {
  int owner = 0;
  int step = 0;
  Affine amount;
  /// For a cost of curtailment: the output that earns it back, and that output's price without it.
  int output = none;
  Affine output_price;
};

/// On the mean day, the sum over quantities and steps of weight * value is at most `allowance`.
struct Quota {
  LimitName name = LimitName::emissions;
  std::vector<double> weights;  ///< By quantity.
  double allowance = 0;
};

inline constexpr const char* firm_supply = "the supply of the loads without a value_of_lost_load";

struct DayProgram {
  int steps = 0;
  double step_hours = 0;
  Scale scale;
  bool may_shed = false;  ///< On a training day. Shedding variables exist either way.

  std::vector<Owner> owners;
  std::vector<Size> sizes;
  std::vector<SizeTie> ties;
  std::vector<Link> links;
  std::vector<Requirement> requirements;
  std::vector<Parameter> parameters;  ///< The sizes in their own order, then the links.
  std::vector<Carry> carries;
  std::vector<Allowance> allowances;
  std::vector<double> link_terms;  ///< What the days' cuts depend on, of how the days are joined.

  std::vector<Quantity> quantities;
  std::vector<Variable> variables;  ///< At index quantity * steps + step.
  std::vector<Store> stores;
  std::vector<Machines> machines;
  std::vector<Capability> capabilities;
  std::vector<ConvexCost> curves;
  std::vector<Constraint> constraints;
  bool linked = false;  ///< Whether any of them links steps.
  std::vector<FixedCost> fixed_costs;

  std::vector<Withdrawal> withdrawals;
  std::vector<Quota> quotas;           ///< Those on the year. One on each day is a constraint.
  LinearNetwork network;               ///< Holds at every step.
  std::vector<Affine> limit_bounds;    ///< Of the network's limits, with reinforcement.
  std::vector<Affine> reinforcements;  ///< By line.

  /// Into how many independent parts the day falls: its steps, unless constraints link them.
  [[nodiscard]] int parts() const { return linked ? 1 : steps; }
  [[nodiscard]] int part(int step) const { return linked ? 0 : step; }

  void add(Constraint constraint) {
    linked |= constraint.links_steps;
    constraints.push_back(std::move(constraint));
  }

  [[nodiscard]] int variable(QuantityId quantity, int step) const {
    return quantity.index * steps + step;
  }
  /// The variable that undoes this one at its step, or `none`.
  [[nodiscard]] int opposite_of(int j) const {
    const QuantityId opposite = quantity_of(j).opposite;
    return opposite ? variable(opposite, j % steps) : none;
  }
  [[nodiscard]] const Quantity& quantity_of(int variable) const {
    return quantities[variable / steps];
  }
  /// What the variable costs at this value.
  [[nodiscard]] double cost(int variable, double price, double value) const {
    const int curve = quantity_of(variable).curve;
    return price * value + (curve == none ? 0 : curves[curve].value(value));
  }
  /// For a sentence: "the ramp of \"diesel\"", "limits.emissions".
  [[nodiscard]] std::string title(const Constraint& constraint) const;
  /// What a unit of each quantity injects at the network's nodes.
  [[nodiscard]] std::vector<std::vector<lp::Entry>> injections() const;
  /// Demand at index step * nodes + node.
  void demand(const Inputs& inputs, std::vector<double>& by_node) const;
};

/// A day on its own, which ends as it began.
DayProgram write_day(const Study& study, const Scale& scale);
/// The same day with these prices, by quantity, as its only costs, and without yearly quotas.
DayProgram repriced(DayProgram program, const std::vector<double>& prices);
/// The day without any quota, whose only cost is the energy that it sheds.
DayProgram write_stress_day(const Study& study, const Scale& scale);

const char* name_of(Role role);
const char* name_of(Dimension dimension);

}  // namespace firmgrid
