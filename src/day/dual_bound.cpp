#include "day/dual_bound.hpp"

#include <cmath>

namespace firmgrid {
namespace {

/// The least of d v + f(v), where it is reached, and how it moves with the bound that it rests on.
struct Least {
  double value = 0;
  double slope = 0;
};

Least least_on_curve(const WorkingDay& day, const Goal& goal, int variable) {
  const ConvexCost& curve = day.program.curves[day.program.quantity_of(variable).curve];
  const double price = day.reduced_costs[variable] / goal.cost;
  const double best = curve.best_output(price, day.lower[variable], day.upper[variable]);
  const double slope = price + curve.slope(best);
  const bool at_bound = best == (slope < 0 ? day.upper[variable] : day.lower[variable]);
  return {goal.cost * (price * best + curve.value(best)), at_bound ? goal.cost * slope : 0};
}

Least least_on_line(const WorkingDay& day, const Goal& goal, int quantity, int variable) {
  const double slope = day.reduced_costs[variable];
  const double bound = slope < 0 ? day.ceiling(goal, quantity, variable) : day.lower[variable];
  // A slope this small is rounding; times a far or infinite bound it would swamp the rest.
  if (std::isinf(bound) || std::abs(slope) < 1e-9) return {slope * day.values[variable], 0};
  return {slope * bound, slope};
}

/// Calls `visit(step, weight, figure)` for each figure of the program that the bound rests on, and
/// returns the bound's value in each part of the day.
template <class Visit>
std::vector<double> walk_bound(const WorkingDay& day, const Goal& goal, Visit visit) {
  const DayProgram& program = day.program;
  std::vector<double> values(program.parts());
  for (const WorkingRow& row : day.rows) {
    if (row.dual == 0) continue;
    values[program.part(row.id.step)] += row.dual * (row.dual > 0 ? row.lower : row.upper);
    if (row.id.kind == RowKind::limit) {
      visit(row.id.step, row.dual, program.limit_bounds[row.id.index]);
    } else if (row.id.kind == RowKind::constraint) {
      const Constraint& constraint = program.constraints[row.id.index];
      visit(row.id.step, row.dual, row.dual > 0 ? constraint.lower : constraint.upper);
    }
  }
  for (int q = 0, j = 0; q < count(program.quantities); ++q) {
    const bool curved = goal.cost > 0 && program.quantities[q].curve != none;
    const bool barred = !goal.may_shed && program.quantities[q].role == Role::shed;
    for (int step = 0; step < program.steps; ++step, ++j) {
      const Least least = curved ? least_on_curve(day, goal, j) : least_on_line(day, goal, q, j);
      values[program.part(step)] += least.value;
      if (least.slope == 0 || barred) continue;
      const Variable& variable = program.variables[j];
      visit(step, least.slope,
            least.slope < 0 ? variable.tightest_upper(day.parameters, day.inputs) : variable.lower);
    }
  }
  for (const FixedCost& fixed : program.fixed_costs) {
    values[program.part(fixed.step)] += goal.cost * fixed.amount.at(day.parameters, day.inputs);
    visit(fixed.step, goal.cost, fixed.amount);
  }
  return values;
}

}  // namespace

std::vector<Cut> dual_bound(const WorkingDay& day, const Goal& goal) {
  const DayProgram& program = day.program;
  std::vector<Cut> cuts(program.parts(),
                        {.slopes = std::vector<double>(program.parameters.size())});
  const auto values = walk_bound(day, goal, [&](int step, double weight, const Affine& figure) {
    figure.add_slopes(weight, day.inputs, cuts[program.part(step)].slopes);
  });
  for (int part = 0; part < count(cuts); ++part) {
    cuts[part].constant = values[part] - cuts[part].at(day.parameters);
  }
  return cuts;
}

std::vector<double> input_slopes(const WorkingDay& day, const Goal& goal) {
  const DayProgram& program = day.program;
  const LinearNetwork& network = program.network;
  std::vector<double> slopes(day.inputs.size());
  walk_bound(day, goal, [&](int /*step*/, double weight, const Affine& figure) {
    figure.add_input_slopes(weight, day.parameters, day.inputs, slopes);
  });
  for (const Withdrawal& load : program.withdrawals) {
    for (int step = 0; load.series != none && step < program.steps; ++step) {
      const double* prices = &day.nodal_prices[step * network.nodes()];
      slopes[load.series * program.steps + step] +=
          load.active * prices[network.active_node(load.bus)] +
          (network.reactive ? load.reactive * prices[network.reactive_node(load.bus)] : 0);
    }
  }
  return slopes;
}

double curve_gap(const WorkingDay& day, const Goal& goal) {
  const DayProgram& program = day.program;
  double gap = 0;
  for (int q = 0; goal.cost > 0 && q < count(program.quantities); ++q) {
    if (program.quantities[q].curve == none) continue;
    for (int j = q * program.steps; j < (q + 1) * program.steps; ++j) {
      gap += goal.cost * program.cost(j, day.reduced_costs[j] / goal.cost, day.values[j]) -
             least_on_curve(day, goal, j).value;
    }
  }
  return gap;
}

}  // namespace firmgrid
