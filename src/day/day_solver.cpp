#include "day/day_solver.hpp"

#include <algorithm>

#include "day/dual_bound.hpp"

namespace firmgrid {
namespace {

/// A shortfall below this is within the solver's tolerances, in the master as in the day.
constexpr double negligible_shortfall = 5e-7;
/// A row's violation counts this many times shed energy, so that shedding is tried first.
constexpr double violation_weight = 10;
/// Chords halve their error several times over in each round; this many only guards against a
/// stall.
constexpr int most_chord_rounds = 60;
/// With fewer rows from the network, to prove a program infeasible is quick.
constexpr int many_rows = 500;

/// A program that lacks some shedding may be infeasible, which is slow to prove and says little.
/// With its rows soft (violable at a price), it shows where shedding is needed. A day moves through
/// these in order.
enum class RowMode { hard_so_far, elastic, hard };

Goal softened(const WorkingDay& day, Goal goal) {
  double dearest = 1;
  for (int q = 0; q < count(day.program.quantities); ++q)
    dearest = std::max(dearest, std::abs(day.weight(goal, q, q * day.program.steps)));
  goal.violation = violation_weight * dearest;
  return goal;
}

}  // namespace

bool DaySolver::add_missing(const Goal& goal, int round) {
  day_.compute_reduced_costs(goal);
  bool added = lazy_rows_.add_violated_rows(day_, round);
  if (!goal.may_shed) return added;
  for (const WorkingRow& row : day_.rows) {
    if (row.excess > 0) added |= shedding_.cover(day_, row.id, row.excess);
  }
  for (const Breach& breach : lazy_rows_.breaches())
    added |= shedding_.cover(day_, breach.limit, breach.excess);
  return shedding_.add_paying(day_) || added;
}

bool DaySolver::minimise(const Goal& goal, double accuracy) {
  const DayProgram& program = day_.program;
  const double curve_error = accuracy / (2.0 * std::max(1, count(program.curves) * program.steps));
  const bool may_soften =
      goal.may_shed && shedding_.is_selective() && std::isinf(goal.violation) && !goal.overrun;
  RowMode rows = may_soften ? RowMode::hard_so_far : RowMode::hard;
  for (int round = 0, chord_rounds = 0;; ++round) {
    if (rows == RowMode::hard_so_far && count(day_.rows) > count(program.constraints) + many_rows)
      rows = RowMode::elastic;
    const Goal tried = rows == RowMode::elastic ? softened(day_, goal) : goal;
    const lp::Status status = lp_.solve(day_, tried, curve_error);
    const bool optimal = status == lp::Status::optimal;
    if (optimal && add_missing(tried, round)) continue;
    if (rows == RowMode::elastic &&
        (!optimal || std::ranges::any_of(day_.rows, [](auto& row) { return row.excess != 0; }))) {
      rows = RowMode::hard;
    } else if (optimal) {
      if (curve_gap(day_, goal) <= accuracy || ++chord_rounds > most_chord_rounds) return true;
    } else if (status == lp::Status::unbounded) {
      if (!LazyRows::add_all_rows(day_)) throw Unbounded();
    } else if (rows == RowMode::hard_so_far) {
      rows = RowMode::elastic;
    } else if (!goal.may_shed || !shedding_.add_all(day_)) {
      return false;
    }
  }
}

void DaySolver::minimise_surely(const Goal& goal, double accuracy) {
  if (!minimise(goal, accuracy)) {
    throw lp::Failure("HiGHS found no solution to a day that always has one");
  }
}

Goal DaySolver::shortfall_goal(double weight) const {
  return {.shed = day_.program.may_shed ? 0 : weight, .violation = violation_weight * weight};
}

double DaySolver::shortfall() const {
  return (day_.program.may_shed ? 0 : day_.shed_energy()) + violation_weight * day_.violation();
}

DayValue DaySolver::evaluate(const Parameters& parameters, const Inputs& inputs, DayMemory& memory,
                             double accuracy, const Multipliers& multipliers) {
  day_.open(parameters, inputs, memory);
  Goal goal{.cost = multipliers.cost_weight,
            .may_shed = day_.program.may_shed,
            .multipliers = multipliers.by_quantity};
  DayValue result;
  if (!minimise(goal, accuracy)) {
    minimise_surely(shortfall_goal(1));
    if (shortfall() > negligible_shortfall)
      result.shortfall = sum_of(dual_bound(day_, shortfall_goal(1)));
    // A shortfall at a price relaxes the day, so this gives a valid cut on its cost too. A day
    // that is served within tolerance needs a price at which the shortfall stays negligible.
    for (const double penalty : {1e2, 1e4, 1e6}) {
      goal = shortfall_goal(penalty);
      goal.cost = multipliers.cost_weight;
      goal.multipliers = multipliers.by_quantity;
      minimise_surely(goal, accuracy);
      if (result.shortfall || shortfall() <= 2 * negligible_shortfall) break;
    }
  }
  result.step_costs = day_.step_costs();
  result.cuts = dual_bound(day_, goal);
  evaluated_goal_ = goal;
  evaluated_goal_.multipliers = {};
  day_.save(memory);
  return result;
}

DayValue DaySolver::evaluate_shortfall(const Parameters& parameters, const Inputs& inputs,
                                       DayMemory& memory) {
  day_.open(parameters, inputs, memory);
  minimise_surely(shortfall_goal(1));
  day_.save(memory);
  return {{shortfall()}, dual_bound(day_, shortfall_goal(1))};
}

std::vector<double> DaySolver::input_slopes() const {
  return firmgrid::input_slopes(day_, evaluated_goal_);
}

std::vector<double> DaySolver::schedule(const Parameters& parameters, const Inputs& inputs,
                                        DayMemory& memory, double cycling, double accuracy) {
  day_.open(parameters, inputs, memory);
  const Goal goal{.cost = 1, .cycling = cycling, .may_shed = day_.program.may_shed};
  return minimise(goal, accuracy) ? day_.values : std::vector<double>();
}

std::vector<double> DaySolver::step_costs_on(const std::vector<double>& schedule,
                                             const Parameters& parameters, const Inputs& inputs,
                                             DayMemory& memory, double accuracy) {
  day_.open(parameters, inputs, memory);
  for (const Constraint& constraint : day_.program.constraints) {
    if (!constraint.links_steps) continue;
    for (const lp::Entry& entry : constraint.entries) {
      const int j = entry.column;
      day_.lower[j] = day_.upper[j] = std::clamp(schedule[j], day_.lower[j], day_.upper[j]);
    }
  }
  if (!minimise({.cost = 1, .may_shed = day_.program.may_shed}, accuracy)) return {};
  day_.save(memory);
  return day_.step_costs();
}

Goal DaySolver::minimise_shed() {
  const Goal least_shed{.shed = 1};
  if (minimise(least_shed)) return least_shed;
  const Goal physics{.violation = 1, .overrun = 0};
  minimise_surely(physics);
  day_.waive_violations(physics);
  // Should rounding make the held rows infeasible, the dispatch so far stands.
  if (minimise(least_shed) || std::ranges::none_of(day_.program.constraints, &Constraint::is_wish))
    return least_shed;
  const Goal regardless{.shed = 1, .overrun = 0};
  const Goal least_overrun{.overrun = 1};
  if (minimise(regardless)) improve(regardless, least_overrun, 0);
  day_.waive_violations(least_overrun);
  minimise(least_shed);
  return least_shed;
}

/// Minimises `next` among the optima of `held`, or keeps the dispatch if rounding leaves none.
void DaySolver::improve(const Goal& held, const Goal& next, double accuracy) {
  const std::vector<double> values = day_.values;
  day_.hold_optimum(held);
  if (!minimise(next, accuracy)) day_.values = values;
}

/// Whether opposites run at once, a store ends fuller than it must, or reactive power flows that
/// may not have to.
bool DaySolver::has_needless_moves() const {
  const DayProgram& program = day_.program;
  for (const Carry& carry : program.carries) {
    if (day_.miss_at_midnight(carry) > 1e-9) return true;
  }
  for (int q = 0; q < count(program.quantities); ++q) {
    const bool reactive = day_.is_remote_reactive(q);
    if (!reactive && program.quantities[q].opposite.index < q) continue;
    for (int j = q * program.steps; j < (q + 1) * program.steps; ++j) {
      if ((reactive ? std::abs(day_.values[j])
                    : std::min(day_.values[j], day_.values[program.opposite_of(j)])) > 1e-9)
        return true;
    }
  }
  return false;
}

const WorkingDay& DaySolver::operate(const Parameters& parameters, const Inputs& inputs,
                                     DayMemory& memory, double accuracy,
                                     const Multipliers& multipliers) {
  day_.open(parameters, inputs, memory);
  true_prices_ = day_.prices;
  for (double& price : day_.prices) price = within_reach(price);
  Goal least_cost{.cost = multipliers.cost_weight,
                  .may_shed = day_.program.may_shed,
                  .multipliers = multipliers.by_quantity};
  if (minimise(least_cost, accuracy)) {
    day_.save(memory);
  } else {
    least_cost.may_shed = true;
    improve(minimise_shed(), least_cost, accuracy);
  }
  if (has_needless_moves()) improve(least_cost, {.cycling = 1, .reactive = 0.01}, 0);
  day_.prices.swap(true_prices_);
  return day_;
}

const WorkingDay& DaySolver::explain(const Parameters& parameters, const Inputs& inputs) {
  day_.open(parameters, inputs, {});
  minimise_shed();
  return day_;
}

}  // namespace firmgrid
