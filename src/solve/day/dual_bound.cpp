#include "solve/day/dual_bound.hpp"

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

}  // namespace

Cut dual_bound(const WorkingDay& day, const Goal& goal) {
  const DayProgram& program = day.program;
  Cut cut{.slopes = std::vector<double>(program.sizes.size())};
  double value = 0;
  for (const WorkingRow& row : day.rows) {
    if (row.dual == 0) continue;
    value += row.dual * (row.dual > 0 ? row.lower : row.upper);
    if (row.id.kind == RowKind::limit) {
      program.limit_bounds[row.id.index].add_slopes(row.dual, day.inputs, cut.slopes);
    } else if (row.id.kind == RowKind::constraint) {
      const Constraint& constraint = program.constraints[row.id.index];
      (row.dual > 0 ? constraint.lower : constraint.upper)
          .add_slopes(row.dual, day.inputs, cut.slopes);
    }
  }
  for (int q = 0, j = 0; q < count(program.quantities); ++q) {
    const bool curved = goal.cost > 0 && program.quantities[q].curve != none;
    for (int step = 0; step < program.steps; ++step, ++j) {
      const Least least = curved ? least_on_curve(day, goal, j) : least_on_line(day, goal, q, j);
      value += least.value;
      if (least.slope == 0) continue;
      const Variable& variable = program.variables[j];
      (least.slope < 0 ? variable.upper : variable.lower)
          .add_slopes(least.slope, day.inputs, cut.slopes);
    }
  }
  for (const FixedCost& fixed : program.fixed_costs) {
    value += goal.cost * fixed.amount.at(day.sizes, day.inputs);
    fixed.amount.add_slopes(goal.cost, day.inputs, cut.slopes);
  }
  cut.constant = value - cut.at(day.sizes);
  return cut;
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
