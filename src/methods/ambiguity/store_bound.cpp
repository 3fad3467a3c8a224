#include "methods/ambiguity/store_bound.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace firmgrid {
namespace {

/// A store that keeps less of its energy over a day spreads its values too far for rounding.
constexpr double least_kept_in_a_day = 1e-6;

double coefficient_of(const Constraint& row, int variable) {
  const auto found = std::ranges::find(row.entries, variable, &lp::Entry::column);
  return found == row.entries.end() ? 0 : found->value;
}

/// From quantities to a lone step's columns. Those that cannot move go into the constant.
lp::Expression in_step_columns(const std::vector<lp::Entry>& entries, const LoneStep& step) {
  lp::Expression result;
  for (const lp::Entry& entry : entries) {
    const int column = step.block.columns[entry.column];
    if (column == none || entry.value == 0) continue;
    if (step.program.lower[column] == step.program.upper[column]) {
      result.constant += entry.value * step.program.lower[column];
    } else {
      result.entries.push_back({column, entry.value});
    }
  }
  return result;
}

/// As a column's bounds if it can be, since a step with no row but its balance is solved by a sort.
void confine(lp::Program& program, const lp::Expression& sum, double lower, double upper) {
  constexpr double rounding = 1e-7;
  lower -= sum.constant;
  upper -= sum.constant;
  if (sum.entries.empty() && lower <= rounding && upper >= -rounding) return;
  if (sum.entries.size() != 1) return program.add_row(sum.entries, lower, upper);
  const auto [column, value] = sum.entries[0];
  const double least = std::max(program.lower[column], (value > 0 ? lower : upper) / value);
  const double most = std::min(program.upper[column], (value > 0 ? upper : lower) / value);
  if (least > most + rounding) return program.add_row(sum.entries, lower, upper);
  program.lower[column] = std::min(least, most);
  program.upper[column] = most;
}

}  // namespace

StoreBound::StoreBound(const Ambiguity& ambiguity, const DayProgram& program, const Scenario& day,
                       const Probe& probe)
    : ambiguity_(ambiguity), program_(program), day_(day), probe_(probe) {
  if (program.stores.empty() || program.steps == 1) return;
  for (const Ambiguity::Pattern& pattern : ambiguity.patterns())
    moved_.push_back(ambiguity.moved(day, pattern));
  const auto moves = [&](const Affine& side) {
    return !side.terms().empty() && std::ranges::any_of(moved_, [&](const Scenario& moved) {
      return side.at(probe.sizes, moved.inputs) != side.at(probe.sizes, day.inputs);
    });
  };
  for (const Constraint& row : program.constraints) {
    if (row.links_steps && (moves(row.lower) || moves(row.upper))) return;
  }
  for (const Store& store : program.stores) {
    if (auto carrier = read_carrier(store)) carriers_.push_back(std::move(*carrier));
  }
  std::ranges::stable_sort(carriers_, std::greater(), &Carrier::room);
}

std::optional<StoreBound::Carrier> StoreBound::read_carrier(const Store& store) const {
  const int steps = program_.steps;
  const auto level = [&](int step) {
    return program_.variable(store.level, (step + steps) % steps);
  };
  const auto at = [&](const Affine& figure) { return figure.at(probe_.sizes, day_.inputs); };
  const Variable& first = program_.variables[level(0)];
  Carrier carrier{store.level, store.kept, at(first.lower), at(first.upper) - at(first.lower)};
  carrier.balances.assign(steps, none);
  std::vector<int> rows_with_level(steps);
  for (int r = 0; r < count(program_.constraints); ++r) {
    const Constraint& row = program_.constraints[r];
    for (const lp::Entry& entry : row.entries) {
      if (entry.column / steps == store.level.index) ++rows_with_level[entry.column % steps];
    }
    if (row.links_steps && at(row.lower) == at(row.upper) &&
        coefficient_of(row, level(row.step)) == 1 &&
        coefficient_of(row, program_.variable(store.charge, row.step)) != 0)
      carrier.balances[row.step] = r;
  }
  if (carrier.room <= 0 || std::pow(store.kept, steps) < least_kept_in_a_day ||
      std::ranges::count(carrier.balances, none) > 0)
    return std::nullopt;
  carrier.wraps = coefficient_of(program_.constraints[carrier.balances[0]], level(-1)) != 0;
  for (int step = 0; step < steps; ++step) {
    const Constraint& row = program_.constraints[carrier.balances[step]];
    const auto foreign = std::ranges::count_if(
        row.entries, [&](const lp::Entry& entry) { return entry.column % steps != step; });
    const bool receives = step > 0 || carrier.wraps;
    if (foreign != (receives ? 1 : 0)) return std::nullopt;
    if (!receives) continue;
    const Variable& before = program_.variables[level(step - 1)];
    if (coefficient_of(row, level(step - 1)) != -store.kept ||
        rows_with_level[level(step - 1) % steps] != 2 || !before.price.is_zero() ||
        !before.more_uppers.empty() || at(before.lower) != at(first.lower) ||
        at(before.upper) != at(first.upper))
      return std::nullopt;
  }
  return carrier;
}

std::vector<StoreBound::Group> StoreBound::groups() const {
  std::vector<Group> result;
  Group alike;
  for (int i = 0; i < count(carriers_); ++i) {
    if (carriers_[i].kept == carriers_[0].kept && carriers_[i].wraps == carriers_[0].wraps)
      alike.push_back(i);
    result.push_back({i});
  }
  if (alike.size() > 1) result.insert(result.begin(), alike);
  return result;
}

lp::Expression StoreBound::handed(const Carrier& carrier, int step) const {
  const int steps = program_.steps;
  const Constraint& row = program_.constraints[carrier.balances[step]];
  const bool hands_on = carrier.wraps || step + 1 < steps;
  lp::Expression result{.constant = row.lower.at(probe_.sizes, day_.inputs)};
  if (hands_on) result.constant -= carrier.least;
  if (carrier.wraps || step > 0) result.constant += carrier.kept * carrier.least;
  for (const lp::Entry& entry : row.entries) {
    const int quantity = entry.column / steps;
    if (entry.column % steps == step && (quantity != carrier.level.index || !hands_on))
      result.entries.push_back({quantity, -entry.value});
  }
  return result;
}

std::vector<std::vector<StoreBound::Tie>> StoreBound::ties(
    const Group& group, const std::vector<double>& schedule) const {
  const int steps = program_.steps;
  std::vector<bool> chained(program_.constraints.size());
  for (const int member : group) {
    for (const int row : carriers_[member].balances) chained[row] = true;
  }
  std::vector<std::vector<Tie>> result(steps);
  for (int r = 0; r < count(chained); ++r) {
    const Constraint& row = program_.constraints[r];
    if (chained[r] || !row.links_steps) continue;
    std::map<int, lp::Expression> shares;  // Each with its value in the schedule as its constant.
    double sum = 0;
    for (const lp::Entry& entry : row.entries) {
      lp::Expression& share = shares[entry.column % steps];
      share.entries.push_back({entry.column / steps, entry.value});
      share.constant += entry.value * schedule[entry.column];
      sum += entry.value * schedule[entry.column];
    }
    const double down = (row.lower.at(probe_.sizes, day_.inputs) - sum) / count(shares);
    const double up = (row.upper.at(probe_.sizes, day_.inputs) - sum) / count(shares);
    for (auto& [step, share] : shares)
      result[step].push_back(
          {std::move(share.entries), share.constant + down, share.constant + up});
  }
  return result;
}

LoneStep StoreBound::write_step(const Scenario& moved, int step, const lp::Expression& handed,
                                const std::vector<Tie>& ties) const {
  LoneStep lone;
  lone.block = write_whole_step(lone.program, program_, probe_.sizes, moved.inputs, step);
  lone.block.cost.constant -= probe_.radius_dual * ambiguity_.distance(day_, moved, step);
  for (const Tie& tie : ties)
    confine(lone.program, in_step_columns(tie.entries, lone), tie.lower, tie.upper);
  lone.handed = in_step_columns(handed.entries, lone);
  lone.handed.constant += handed.constant;
  return lone;
}

ChainWorst StoreBound::solve(const Group& group, const std::vector<double>& schedule,
                             CurveTerms& terms) const {
  const int steps = program_.steps;
  StoreChain chain{.kept = carriers_[group[0]].kept, .wraps = carriers_[group[0]].wraps};
  for (const int member : group) chain.room += carriers_[member].room;
  std::vector<std::vector<Tie>> by_step = ties(group, schedule);
  std::vector<LoneStep> lone_steps;
  std::vector<std::vector<int>> patterns(steps);
  for (int step = 0; step < steps; ++step) {
    lp::Expression together;
    for (const int member : group) together.add(1, handed(carriers_[member], step));
    for (int i = 1; i < count(group); ++i) {
      lp::Expression excess = handed(carriers_[group[i]], step);
      excess.add(-carriers_[group[i]].room / chain.room, together);
      by_step[step].push_back({std::move(excess.entries), -excess.constant, -excess.constant});
    }
    std::set<std::vector<double>> seen;
    for (int k = 0; k < count(moved_); ++k) {
      std::vector<double> values;
      for (int i = step; i < count(day_.inputs); i += steps) values.push_back(moved_[k].inputs[i]);
      if (!seen.insert(std::move(values)).second) continue;
      patterns[step].push_back(k);
      lone_steps.push_back(write_step(moved_[k], step, together, by_step[step]));
    }
  }
  const std::vector<StepCurve> curves = trace_curves(lone_steps, terms);
  if (curves.empty()) return {};
  auto next = curves.begin();
  for (const std::vector<int>& own : patterns) {
    chain.cases.emplace_back(next, next + count(own));
    next += count(own);
  }
  ChainWorst worst = worst_of_chain(chain);
  for (int step = 0; step < steps; ++step)
    worst.choices[step] = patterns[step][worst.choices[step]];
  return worst;
}

}  // namespace firmgrid
