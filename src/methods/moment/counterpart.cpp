#include "methods/moment/counterpart.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace firmgrid {
namespace {

/// Rules' coefficients below this are the solver's rounding.
constexpr double negligible = 1e-12;

bool vanishes(const Affine& figure, const Inputs& inputs) {
  return figure.constant() == 0 &&
         std::ranges::all_of(figure.terms(), [&](auto& term) { return term.factor(inputs) == 0; });
}

}  // namespace

Counterpart::Counterpart(const RuleModel& model, ParameterMap given, const Scenario& day,
                         const CounterpartOptions& options, Appendix& out)
    : model_(model),
      given_(std::move(given)),
      day_(day),
      options_(options),
      deviations_(model.deviations(day)) {
  for (int step = 0; step <= model.program.steps; ++step) {
    first_of_step_.push_back(static_cast<int>(
        std::ranges::lower_bound(deviations_, step, {}, &Deviation::step) - deviations_.begin()));
  }
  write_variables(out);
  first_switch_ = out.first_column + out.program.columns();
  for (int i = 0; i < model.switches; ++i) {
    const int column = out.add_column(0, 0, 1);
    if (options.whole_switches) out.program.integer_columns.push_back(column);
  }
  // A fixed cost is linear in the series, so their deviations leave its mean alone.
  for (const FixedCost& fixed : model.program.fixed_costs) {
    const lp::Expression amount = given_.pull_back(fixed.amount, day.inputs);
    out.program.offset += options.cost_weight * amount.constant;
    for (const lp::Entry& entry : amount.entries)
      out.program.cost[entry.column] += options.cost_weight * entry.value;
  }
  if (options.centre == nullptr) write_worst_mean(out);
}

/// The first deviation that the variable's rule follows, and the one after the last.
std::pair<int, int> Counterpart::deviations_seen(int variable) const {
  if (model_.is_constant(variable)) return {0, 0};
  const int step = variable % model_.program.steps;
  return {first_of_step_[std::max(0, step - options_.memory)], first_of_step_[step + 1]};
}

void Counterpart::write_variables(Appendix& out) {
  const DayProgram& program = model_.program;
  for (int j = 0; j < count(model_.prices); ++j) {
    Columns& columns = columns_.emplace_back();
    double least = -infinity;
    if (j < count(program.variables)) {
      const Variable& variable = program.variables[j];
      const bool barred = !program.may_shed && program.quantity_of(j).role == Role::shed;
      if (barred || is_absent(j) ||
          (vanishes(variable.lower, day_.inputs) && vanishes(variable.upper, day_.inputs)))
        continue;
      // Implied by its row, but the simplex method starts better from a bound.
      if (variable.lower.terms().empty()) least = variable.lower.constant();
    }
    const double price = options_.cost_weight * model_.prices[j].at({}, day_.inputs);
    columns.constant = out.add_column(price, least, infinity);
    std::tie(columns.first, columns.last) = deviations_seen(j);
    for (int k = columns.first; k < columns.last; ++k)
      out.add_column(price * held_at(k), -infinity, infinity);
  }
}

/// The mean deviation must be nothing, so a rise counts only with the fall that cancels it.
void Counterpart::write_worst_mean(Appendix& out) {
  const double weight = options_.cost_weight;
  for (int step = 0; step < model_.program.steps; ++step) {
    const int spare =
        std::isinf(model_.budget) ? none : out.add_column(weight * model_.budget, 0, infinity);
    for (int k = first_of_step_[step]; k + 1 < first_of_step_[step + 1]; ++k) {
      if (deviations_[k].input != deviations_[k + 1].input) continue;
      const double up = std::abs(deviations_[k].change);
      const double down = std::abs(deviations_[k + 1].change);
      const Pair& pair =
          pairs_.emplace_back(Pair{k, down / std::max(up, down), up / std::max(up, down),
                                   out.first_row + out.program.rows()});
      for (int j = 0; j < count(columns_); ++j) {
        const Columns& columns = columns_[j];
        if (k < columns.first || k >= columns.last) continue;
        const double price = model_.prices[j].at({}, day_.inputs);
        out.program.add_entry(columns.constant + 1 + k - columns.first, price * pair.rise_share);
        out.program.add_entry(columns.constant + 2 + k - columns.first, price * pair.fall_share);
      }
      out.program.add_entry(out.add_column(weight, 0, infinity), -1);
      if (spare != none) out.program.add_entry(spare, -pair.rise_share - pair.fall_share);
      out.program.end_row(-infinity, 0);
    }
  }
}

/// The first and the last step whose deviations the row must survive.
std::pair<int, int> Counterpart::steps_seen(const RuleRow& row) const {
  int earliest = row.step;
  int latest = row.step;
  for (const lp::Entry& entry : row.entries) {
    if (model_.is_constant(entry.column)) continue;
    earliest = std::min(earliest, entry.column % model_.program.steps);
    latest = std::max(latest, entry.column % model_.program.steps);
  }
  return {std::max(0, (options_.centre != nullptr ? latest : earliest) - options_.memory), latest};
}

/// The row's left side less its right: its gain on one deviation, or its constant for `none`.
lp::Expression Counterpart::side(const RuleRow& row, int deviation) const {
  lp::Expression result;
  for (const lp::Entry& entry : row.entries) {
    const Columns& columns = columns_[entry.column];
    if (deviation == none && columns.constant != none) {
      result.entries.push_back({columns.constant, entry.value});
    } else if (deviation >= columns.first && deviation < columns.last) {
      result.entries.push_back({columns.constant + 1 + deviation - columns.first, entry.value});
    }
  }
  const auto part_of = [&](const Affine& figure) {
    if (deviation == none) return given_.pull_back(figure, day_.inputs);
    return given_.pull_back(change_in(figure, day_.inputs, deviations_[deviation]));
  };
  result.add(-1, part_of(row.bound));
  if (row.switch_index != none) {
    result.entries.push_back({first_switch_ + row.switch_index, -part_of(row.switched).constant});
  }
  return result;
}

void Counterpart::end(const RuleRow& row, int deviation, lp::Expression side, Appendix& out) {
  const bool equation = row.equation;
  if (side.entries.empty() && (equation ? side.constant == 0 : side.constant <= 0)) return;
  if (std::isfinite(options_.violation_price)) {
    side.entries.push_back({out.add_column(options_.violation_price, 0, infinity), -1});
    if (equation)
      side.entries.push_back({out.add_column(options_.violation_price, 0, infinity), 1});
  }
  written_.push_back({&row, deviation, out.first_row + out.program.rows()});
  out.program.add_row(std::move(side.entries), equation ? -side.constant : -infinity,
                      -side.constant);
}

/// Adds to `nominal` the most that one step's deviations can add to the row.
void Counterpart::protect(const RuleRow& row, int step, lp::Expression& nominal, Appendix& out) {
  const int deviations = first_of_step_[step + 1] - first_of_step_[step];
  int spare = none;
  for (int k = first_of_step_[step]; k < first_of_step_[step + 1]; ++k) {
    lp::Expression gain = side(row, k);
    if (gain.entries.empty() && gain.constant <= 0) continue;
    if (spare == none && model_.budget < deviations) {
      spare = out.add_column(0, 0, infinity);
      nominal.entries.push_back({spare, model_.budget});
    }
    if (spare != none) gain.entries.push_back({spare, -1});
    // Within a budget of 1, the largest gain is all that counts.
    if (model_.budget > 1 || spare == none) {
      nominal.entries.push_back({out.add_column(0, 0, infinity), 1});
      gain.entries.push_back({nominal.entries.back().column, -1});
    }
    written_.push_back({&row, k, out.first_row + out.program.rows()});
    out.program.add_row(std::move(gain.entries), -infinity, -gain.constant);
  }
}

void Counterpart::write_row(const RuleRow& row, Appendix& out) {
  if (is_absent(row.bounds)) return;
  lp::Expression nominal = side(row, none);
  const auto [first, last] = steps_seen(row);
  for (int k = 0; k < first_of_step_[first]; ++k) {
    if (held_at(k) != 0) nominal.add(held_at(k), side(row, k));
  }
  if (row.equation) {
    for (int k = first_of_step_[first]; k < first_of_step_[last + 1]; ++k)
      end(row, k, side(row, k), out);
  } else {
    for (int step = first; step <= last; ++step) protect(row, step, nominal, out);
  }
  end(row, none, std::move(nominal), out);
}

DayRules Counterpart::rules(const std::vector<double>& columns) const {
  DayRules result{day_, deviations_, std::vector<Rule>(columns_.size())};
  for (int j = 0; j < count(columns_); ++j) {
    const Columns& own = columns_[j];
    if (own.constant == none) continue;
    result.rules[j].constant = columns[own.constant];
    for (int k = own.first; k < own.last; ++k) {
      const double coefficient = columns[own.constant + 1 + k - own.first];
      if (std::abs(coefficient) > negligible) result.rules[j].terms.push_back({k, coefficient});
    }
  }
  result.switches.assign(columns.begin() + first_switch_,
                         columns.begin() + first_switch_ + model_.switches);
  return result;
}

double Counterpart::excess(const DayRules& rules, const RuleRow& row, const Sizes& sizes) const {
  if (options_.centre == nullptr) return rules.worst_excess(model_, row, sizes);
  const int first = first_of_step_[steps_seen(row).first];
  RuleRow own = row;
  DayRules seen{day_, deviations_, {}, rules.switches};
  for (lp::Entry& entry : own.entries) {
    Rule& rule = seen.rules.emplace_back(rules.rules[entry.column]);
    for (lp::Entry& term : rule.terms) {
      if (term.column < first) rule.constant += std::exchange(term.value, 0) * held_at(term.column);
    }
    entry.column = count(seen.rules) - 1;
  }
  return seen.worst_excess(model_, own, sizes);
}

std::vector<RuleWorth> Counterpart::worths(const std::vector<double>& duals) const {
  const std::vector<double> centre = options_.centre != nullptr ? *options_.centre
                                     : options_.cost_weight > 0
                                         ? worst_centre(duals)
                                         : std::vector<double>(deviations_.size());
  std::vector<RuleWorth> result(columns_.size());
  for (int j = 0; j < count(result); ++j) {
    if (!is_absent(j)) continue;
    result[j].constant = options_.cost_weight * model_.prices[j].at({}, day_.inputs);
    const auto [first, last] = deviations_seen(j);
    for (int k = first; k < last; ++k)
      result[j].terms.push_back({k, result[j].constant * centre[k]});
  }
  for (const auto& [row, deviation, index] : written_) {
    if (duals[index] == 0) continue;
    const int first_seen = deviation == none ? first_of_step_[steps_seen(*row).first] : 0;
    for (const lp::Entry& entry : row->entries) {
      const double amount = -duals[index] * entry.value;
      RuleWorth& worth = result[entry.column];
      if (deviation == none) worth.constant += amount;
      for (lp::Entry& term : worth.terms) {
        if (term.column == deviation) term.value += amount;
        if (term.column < first_seen) term.value += amount * held_at(term.column);
      }
    }
  }
  return result;
}

std::vector<double> Counterpart::worst_centre(const std::vector<double>& duals) const {
  std::vector<double> centre(deviations_.size());
  for (const Pair& pair : pairs_) {
    const double amount = std::clamp(-duals[pair.row] / options_.cost_weight, 0.0, 1.0);
    centre[pair.rise] = amount * pair.rise_share;
    centre[pair.rise + 1] = amount * pair.fall_share;
  }
  return centre;
}

}  // namespace firmgrid
