#include "solve/day/generation.hpp"

#include <algorithm>
#include <numeric>

namespace firmgrid {
namespace {

/// HiGHS holds the rows and columns that it is given to the same tolerance.
constexpr double tolerance = 1e-7;
/// Limits whose gradients meet at a cosine above this, such as the voltages of neighbouring buses,
/// are mostly mended by the same change.
constexpr double alike = 0.9;

double activity(const std::vector<lp::Entry>& entries, const double* values) {
  double sum = 0;
  for (const lp::Entry& entry : entries) sum += entry.value * values[entry.column];
  return sum;
}

template <class Predicate>
bool add_columns(WorkingDay& day, const Goal& goal, Predicate wanted) {
  bool added = false;
  for (int q = 0; goal.may_shed && q < count(day.program.quantities); ++q) {
    if (day.program.quantities[q].role != Role::shed) continue;
    for (int j = q * day.program.steps; j < (q + 1) * day.program.steps; ++j) {
      if (day.present[j] || day.lower[j] >= day.upper[j] || !wanted(j)) continue;
      day.present[j] = 1;
      added = true;
      day.positions[j] = lp::Position::lower;
    }
  }
  return added;
}

}  // namespace

bool Generation::add_violated_rows(WorkingDay& day, int round) {
  const std::size_t before = day.rows.size();
  for (int i = 0; i < count(day.program.constraints); ++i) {
    if (day.has_constraint(i)) continue;
    const Constraint& constraint = day.program.constraints[i];
    const double value = activity(constraint.entries, day.values.data());
    if (value < constraint.lower.at(day.sizes, day.inputs) - tolerance ||
        value > constraint.upper.at(day.sizes, day.inputs) + tolerance) {
      day.add_row({.index = i, .step = constraint.step});
    }
  }
  if (!day.limit_bounds.empty()) {
    solve_network(day);
    for (int step = 0; step < day.program.steps; ++step) add_limits(day, step, 8 + 2 * round);
  }
  return day.rows.size() > before;
}

void Generation::solve_network(const WorkingDay& day) {
  const int nodes = day.program.network.nodes();
  const int steps = day.program.steps;
  injections_.resize(day.demand.size());
  std::ranges::transform(day.demand, injections_.begin(), std::negate());
  for (int q = 0; q < count(day.program.quantities); ++q) {
    for (const lp::Entry& at : day.reduced.injections[q]) {
      for (int step = 0; step < steps; ++step) {
        injections_[step * nodes + at.column] += at.value * day.values[q * steps + step];
      }
    }
  }
  flow_.solve(injections_, steps, states_);
}

void Generation::add_limits(WorkingDay& day, int step, int most) {
  const LinearNetwork& network = day.program.network;
  const double* states = &states_[static_cast<std::size_t>(step) * network.states];
  violated_.clear();
  for (int i = 0; i < count(network.limits); ++i) {
    const double room = day.limit_bounds[i] - activity(network.limits[i].entries, states);
    if (room < -tolerance && !day.has_limit(i, step)) violated_.emplace_back(room, i);
  }
  std::ranges::sort(violated_);
  violated_.resize(std::min(count(violated_), 16 * most));
  chosen_.clear();
  for (const auto& [room, limit] : violated_) {
    const Gradient& gradient = day.reduced.sensitivities.gradient(limit);
    const auto is_alike = [&](const Gradient* other) {
      return std::inner_product(gradient.by_node.begin(), gradient.by_node.end(),
                                other->by_node.begin(),
                                0.0) > alike * gradient.length * other->length;
    };
    if (std::ranges::any_of(chosen_, is_alike)) continue;
    chosen_.push_back(&gradient);
    day.add_row({.kind = RowKind::limit, .index = limit, .step = step});
    if (count(chosen_) == most) return;
  }
}

bool Generation::add_paying_columns(WorkingDay& day, const Goal& goal) {
  return add_columns(day, goal, [&](int j) { return day.reduced_costs[j] < -tolerance; });
}

bool Generation::add_all_columns(WorkingDay& day, const Goal& goal) {
  return add_columns(day, goal, [](int /*variable*/) { return true; });
}

bool Generation::add_all_rows(WorkingDay& day) {
  const std::size_t before = day.rows.size();
  for (int i = 0; i < count(day.program.constraints); ++i) {
    if (!day.has_constraint(i)) day.add_row({.index = i, .step = day.program.constraints[i].step});
  }
  for (int step = 0; step < day.program.steps; ++step) {
    for (int i = 0; i < count(day.limit_bounds); ++i) {
      if (!day.has_limit(i, step)) day.add_row({.kind = RowKind::limit, .index = i, .step = step});
    }
  }
  return day.rows.size() > before;
}

}  // namespace firmgrid
