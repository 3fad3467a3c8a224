#include "day/lazy_rows.hpp"

#include <algorithm>
#include <numeric>

namespace firmgrid {
namespace {

/// HiGHS holds the rows that it is given to the same tolerance.
constexpr double tolerance = 1e-7;
/// Limits whose gradients meet at a cosine above this, such as the voltages of neighbouring buses,
/// are mostly mended by the same change.
constexpr double alike = 0.9;

double activity(const std::vector<lp::Entry>& entries, const double* values) {
  double sum = 0;
  for (const lp::Entry& entry : entries) sum += entry.value * values[entry.column];
  return sum;
}

}  // namespace

bool LazyRows::add_violated_rows(WorkingDay& day, int round) {
  const std::size_t before = day.rows.size();
  breaches_.clear();
  for (int i = 0; i < count(day.program.constraints); ++i) {
    if (day.has_constraint(i)) continue;
    const Constraint& constraint = day.program.constraints[i];
    const double value = activity(constraint.entries, day.values.data());
    if (value < constraint.lower.at(day.parameters, day.inputs) - tolerance ||
        value > constraint.upper.at(day.parameters, day.inputs) + tolerance) {
      day.add_row({.index = i, .step = constraint.step});
    }
  }
  if (!day.limit_bounds.empty()) {
    day.solve_network(states_);
    for (int step = 0; step < day.program.steps; ++step) add_limits(day, step, 8 + 2 * round);
  }
  return day.rows.size() > before;
}

bool LazyRows::are_alike(int limit, int other) {
  likeness_[limit].resize(likeness_.size());
  Likeness& likeness = likeness_[limit][other];
  if (likeness == Likeness::unknown) {
    const Gradient& a = reduced_.sensitivities.gradient(limit);
    const Gradient& b = reduced_.sensitivities.gradient(other);
    const double product =
        std::transform_reduce(a.by_node.begin(), a.by_node.end(), b.by_node.begin(), 0.0);
    likeness = product > alike * a.length * b.length ? Likeness::alike : Likeness::unlike;
  }
  return likeness == Likeness::alike;
}

void LazyRows::add_limits(WorkingDay& day, int step, int most) {
  const LinearNetwork& network = day.program.network;
  const double* states = &states_[static_cast<std::size_t>(step) * network.states];
  violated_.clear();
  for (int i = 0; i < count(network.limits); ++i) {
    const double room = day.limit_bounds[i] - activity(network.limits[i].entries, states);
    if (room < -tolerance && !day.has_limit(i, step)) violated_.emplace_back(room, i);
  }
  std::ranges::sort(violated_);
  // So many violations are not all mended by a few changes.
  most = std::max(most, count(violated_) / 4);
  violated_.resize(std::min(count(violated_), 16 * most));
  chosen_.clear();
  for (const auto& violation : violated_) {
    const int limit = violation.second;
    if (std::ranges::any_of(chosen_, [&](int other) { return are_alike(other, limit); })) continue;
    chosen_.push_back(limit);
    day.add_row({.kind = RowKind::limit, .index = limit, .step = step});
    breaches_.push_back({day.rows.back().id, -violation.first});
    if (count(chosen_) == most) return;
  }
}

bool LazyRows::add_all_rows(WorkingDay& day) {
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
