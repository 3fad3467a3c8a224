#include "solve/first_stage.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace firmgrid {
namespace {

/// Of a unit. It lets 0.3 be three units of 0.1, and HiGHS's nearly whole numbers be whole.
constexpr double rounding = 1e-6;

/// In peak demands: what the master cannot tell from nothing, and the least that a column of
/// ordinary scale can be trusted with.
constexpr double unseen_size = 2e-9;
constexpr double small_size = 1e-3;

void narrow_to_units(FirstStage& stage) {
  for (int i = 0; i < stage.sizes(); ++i) {
    const double unit = stage.units[i];
    if (unit == 0) continue;
    const double least = stage.range.lower[i] / unit;
    stage.range.lower[i] = unit * std::max(0.0, std::ceil(least - rounding * std::min(least, 1.0)));
    stage.range.upper[i] = unit * std::floor(stage.range.upper[i] / unit + rounding);
  }
}

/// Fixes the sizes of which the budget buys not one more unit, or next to nothing.
void narrow_to_budget(FirstStage& stage) {
  const double spare = stage.budget * (1 + 1e-9) - stage.capital(stage.range.lower);
  for (int i = 0; i < stage.sizes(); ++i) {
    if (spare >= 0 && spare < stage.capex[i] * std::max(stage.units[i], unseen_size))
      stage.range.upper[i] = stage.range.lower[i];
  }
}

void write_budget(const FirstStage& stage, lp::Program& program) {
  double spare = stage.budget;
  double largest = 0;
  std::vector<lp::Entry> entries;
  for (int i = 0; i < stage.sizes(); ++i) {
    if (stage.range.lower[i] == stage.range.upper[i]) {
      spare -= stage.capex[i] * stage.range.lower[i];
    } else {
      entries.push_back({i, stage.capex[i] * stage.column_unit(i)});
      largest =
          std::max(largest, entries.back().value / (stage.counts_units(i) ? stage.units[i] : 1));
    }
  }
  if (std::isinf(spare) || largest == 0) return;
  // Scaled so that the solver's tolerance on the row is a negligible share of the budget.
  const double divisor = std::clamp(spare / 100, 1e-6 * largest, largest);
  for (const auto& [column, capex] : entries) program.add_entry(column, capex / divisor);
  program.end_row(-infinity, spare / divisor);
}

}  // namespace

FirstStage::FirstStage(const DayProgram& program, double days_per_year, double budget_limit,
                       Objective objective)
    : ties(program.ties), budget(budget_limit) {
  const Scale& scale = program.scale;
  for (const Size& size : program.sizes) {
    const double cost = objective == Objective::total        ? size.terms.annual_cost
                        : objective == Objective::investment ? size.terms.capex
                                                             : 0;
    costs.push_back(cost * scale.power / (days_per_year * scale.money));
    capex.push_back(size.terms.capex * scale.power);
    units.push_back(size.terms.unit / scale.power);
    range.lower.push_back(size.terms.min / scale.power);
    range.upper.push_back(size.terms.max / scale.power);
  }
  narrow_to_units(*this);
  for (const auto& [power, energy, hours] : ties) {
    range.lower[power] = std::max(range.lower[power], range.lower[energy] / hours);
    range.upper[power] = std::min(range.upper[power], range.upper[energy] / hours);
    range.lower[energy] = std::max(range.lower[energy], range.lower[power] * hours);
    range.upper[energy] = std::min(range.upper[energy], range.upper[power] * hours);
  }
  narrow_to_units(*this);
  for (int i = 0; i < sizes(); ++i) {
    if (range.lower[i] > range.upper[i] * (1 + 1e-9)) {
      const Size& size = program.sizes[i];
      fail(size.terms.origin, "no {} of \"{}\" fits its min, max, unit and hours together",
           name_of(size.dimension), program.owners[size.owner].name);
    }
    range.lower[i] = std::min(range.lower[i], range.upper[i]);
  }
  narrow_to_budget(*this);
}

bool FirstStage::counts_all_units() const {
  for (int i = 0; i < sizes(); ++i) {
    if (units[i] > 0 && !counts_units(i) && range.lower[i] < range.upper[i]) return false;
  }
  return true;
}

double FirstStage::column_unit(int size) const {
  if (counts_units(size)) return units[size];
  // Or the tolerance on a very dear size would be worth much of the budget.
  const bool dear = budget > 0 && budget < small_size * capex[size];
  return dear && range.lower[size] < range.upper[size] ? budget / (small_size * capex[size]) : 1;
}

bool FirstStage::has_units() const {
  return std::ranges::any_of(units, [](double unit) { return unit > 0; });
}

double FirstStage::cost(const Sizes& point) const {
  return std::inner_product(costs.begin(), costs.end(), point.begin(), 0.0);
}

bool FirstStage::is_whole(int size, double amount) const {
  const double unit = units[size];
  return unit == 0 || std::abs(amount - unit * std::round(amount / unit)) <= 1e-15 * amount;
}

bool FirstStage::is_whole(const Sizes& point) const {
  for (int i = 0; i < sizes(); ++i) {
    if (!is_whole(i, point[i])) return false;
  }
  return true;
}

double FirstStage::nearest_allowed(int size, double amount) const {
  if (units[size] > 0) amount = units[size] * std::round(amount / units[size]);
  return std::max(range.lower[size], std::min(amount, range.upper[size]));
}

lp::Expression FirstStage::in_columns(const Affine& figure, const Inputs& inputs) const {
  lp::Expression expression{.constant = figure.constant()};
  for (const Affine::Term& term : figure.terms()) {
    const double factor = term.factor(inputs);
    if (term.parameter == none) {
      expression.constant += factor;
    } else if (factor != 0) {
      expression.entries.push_back({term.parameter, factor * column_unit(term.parameter)});
    }
  }
  return expression;
}

void FirstStage::write(lp::Program& program, double weight) const {
  for (int i = 0; i < sizes(); ++i) {
    const auto in_column = [&](double size) {
      return counts_units(i) ? std::round(size / units[i]) : size / column_unit(i);
    };
    program.add_column(weight * costs[i] * column_unit(i), in_column(range.lower[i]),
                       in_column(range.upper[i]));
    if (counts_units(i)) program.integer_columns.push_back(i);
  }
  for (const auto& [power, energy, hours] : ties) {
    program.add_row({{energy, column_unit(energy)}, {power, -hours * column_unit(power)}}, 0, 0);
  }
  write_budget(*this, program);
}

Sizes FirstStage::read(std::span<const double> columns) const {
  Sizes point(costs.size());
  for (int i = 0; i < sizes(); ++i) {
    const double amount = columns[i] * column_unit(i);
    const double nearest = units[i] > 0 ? units[i] * std::round(amount / units[i]) : 0;
    const double near = counts_units(i) ? rounding * units[i] : units[i] > 0 ? unseen_size : 1e-11;
    point[i] =
        std::max(range.lower[i],
                 std::min(std::abs(amount - nearest) < near ? nearest : amount, range.upper[i]));
  }
  follow_ties(point);
  return point;
}

void FirstStage::follow_ties(Sizes& point) const {
  for (const auto& [power, energy, hours] : ties) {
    if (units[energy] == 0) {
      point[energy] = point[power] * hours;
    } else if (units[power] == 0) {
      point[power] = point[energy] / hours;
    }
  }
}

double FirstStage::capital(const Sizes& point) const {
  return std::inner_product(capex.begin(), capex.end(), point.begin(), 0.0);
}

bool FirstStage::allows(const Sizes& point) const {
  const auto above = [](double value, double limit) { return value > limit * (1 + 1e-9); };
  for (int i = 0; i < sizes(); ++i) {
    if (above(point[i], range.upper[i]) || above(range.lower[i], point[i])) return false;
  }
  for (const auto& [power, energy, hours] : ties) {
    if (above(point[energy], hours * point[power]) || above(hours * point[power], point[energy]))
      return false;
  }
  return !above(capital(point), budget);
}

int FirstStage::add_decision() {
  for (auto* figures : {&costs, &units, &capex, &range.lower}) figures->push_back(0);
  range.upper.push_back(infinity);
  return sizes() - 1;
}

}  // namespace firmgrid
