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
  for (int i = 0; i < stage.decisions(); ++i) {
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
  for (int i = 0; i < stage.decisions(); ++i) {
    if (spare >= 0 && spare < stage.capex[i] * std::max(stage.units[i], unseen_size))
      stage.range.upper[i] = stage.range.lower[i];
  }
}

void write_budget(const FirstStage& stage, lp::Program& program) {
  double spare = stage.budget;
  double largest = 0;
  std::vector<lp::Entry> entries;
  for (int i = 0; i < stage.decisions(); ++i) {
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
                       Objective objective, const Scenarios& days)
    : ties(program.ties),
      budget(budget_limit),
      sizes_(count(program.sizes)),
      link_weight_(objective == Objective::total || objective == Objective::operation ? 1 : 0) {
  add_sizes(program, days_per_year, objective);
  for (const auto& [power, energy, hours] : ties)
    rows.push_back({{{energy, 1}, {power, -hours}}, 0, 0});
  join(program, days.empty() ? Scenarios(1) : days);
}

int FirstStage::append(double cost, double lower, double upper) {
  costs.push_back(cost);
  units.push_back(0);
  capex.push_back(0);
  range.lower.push_back(lower);
  range.upper.push_back(upper);
  return decisions() - 1;
}

FirstStage FirstStage::unmapped() const {
  FirstStage stage = *this;
  stage.parameters_.clear();
  for (int i = 0; i < decisions(); ++i) stage.parameters_.push_back({Parameter::Source::size, i});
  return stage;
}

void FirstStage::add_sizes(const DayProgram& program, double days_per_year, Objective objective) {
  const Scale& scale = program.scale;
  for (const Size& size : program.sizes) {
    const Build& terms = size.terms;
    const double cost = objective == Objective::total        ? terms.annual_cost
                        : objective == Objective::investment ? terms.capex
                                                             : 0;
    append(cost * scale.power / (days_per_year * scale.money), terms.min / scale.power,
           terms.max / scale.power);
    capex.back() = terms.capex * scale.power;
    units.back() = terms.unit / scale.power;
  }
  narrow_to_units(*this);
  for (const auto& [power, energy, hours] : ties) {
    range.lower[power] = std::max(range.lower[power], range.lower[energy] / hours);
    range.upper[power] = std::min(range.upper[power], range.upper[energy] / hours);
    range.lower[energy] = std::max(range.lower[energy], range.lower[power] * hours);
    range.upper[energy] = std::min(range.upper[energy], range.upper[power] * hours);
  }
  narrow_to_units(*this);
  for (int i = 0; i < decisions(); ++i) {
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
  for (int i = 0; i < decisions(); ++i) {
    if (units[i] > 0 && !counts_units(i) && range.lower[i] < range.upper[i]) return false;
  }
  return true;
}

double FirstStage::column_unit(int decision) const {
  if (counts_units(decision)) return units[decision];
  // Or the tolerance on a very dear size would be worth much of the budget.
  const bool dear = budget > 0 && budget < small_size * capex[decision];
  return dear && range.lower[decision] < range.upper[decision]
             ? budget / (small_size * capex[decision])
             : 1;
}

bool FirstStage::has_units() const {
  return std::ranges::any_of(units, [](double unit) { return unit > 0; });
}

double FirstStage::cost(const Decisions& point) const {
  return std::inner_product(costs.begin(), costs.end(), point.begin(), 0.0);
}

bool FirstStage::is_whole(int decision, double amount) const {
  const double unit = units[decision];
  return unit == 0 || std::abs(amount - unit * std::round(amount / unit)) <= 1e-15 * amount;
}

bool FirstStage::is_whole(const Decisions& point) const {
  for (int i = 0; i < decisions(); ++i) {
    if (!is_whole(i, point[i])) return false;
  }
  return true;
}

double FirstStage::nearest_allowed(int decision, double amount) const {
  if (units[decision] > 0) amount = units[decision] * std::round(amount / units[decision]);
  return std::max(range.lower[decision], std::min(amount, range.upper[decision]));
}

void FirstStage::write(lp::Program& program, double weight) const {
  for (int i = 0; i < decisions(); ++i) {
    const auto in_column = [&](double size) {
      return counts_units(i) ? std::round(size / units[i]) : size / column_unit(i);
    };
    program.add_column(weight * costs[i] * column_unit(i), in_column(range.lower[i]),
                       in_column(range.upper[i]));
    if (counts_units(i)) program.integer_columns.push_back(i);
  }
  for (Row row : rows) {
    for (lp::Entry& entry : row.entries) entry.value *= column_unit(entry.column);
    program.add_row(std::move(row.entries), row.lower, row.upper);
  }
  write_budget(*this, program);
}

Decisions FirstStage::read(std::span<const double> columns) const {
  Decisions point(costs.size());
  for (int i = 0; i < decisions(); ++i) {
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

void FirstStage::follow_ties(Decisions& point) const {
  for (const auto& [power, energy, hours] : ties) {
    if (units[energy] == 0) {
      point[energy] = point[power] * hours;
    } else if (units[power] == 0) {
      point[power] = point[energy] / hours;
    }
  }
  if (has_links()) fit_links(point);
}

double FirstStage::capital(const Decisions& point) const {
  return std::inner_product(capex.begin(), capex.end(), point.begin(), 0.0);
}

bool FirstStage::allows(const Decisions& point) const {
  const auto above = [](double value, double limit) {
    return value > limit + 1e-9 * std::abs(limit);
  };
  for (int i = 0; i < decisions(); ++i) {
    if (above(point[i], range.upper[i]) || above(range.lower[i], point[i])) return false;
  }
  for (const Row& row : rows) {
    double sum = 0;
    double largest = has_links() ? 10 : 0;  // The master's own tolerance leaves as much.
    for (const auto& [decision, weight] : row.entries) {
      sum += weight * point[decision];
      largest = std::max(largest, std::abs(weight * point[decision]));
    }
    if (std::max(sum - row.upper, row.lower - sum) > 1e-9 * largest) return false;
  }
  return !above(capital(point), budget);
}

Decisions FirstStage::least() const {
  Decisions point = range.lower;
  for (int i = sizes_; i < decisions(); ++i)
    point[i] = std::clamp(0.0, range.lower[i], range.upper[i]);
  return point;
}

FirstStage FirstStage::with_sizes(const Sizes& sizes) const {
  FirstStage stage = *this;
  for (int i = 0; i < sizes_; ++i) {
    stage.range.lower[i] = stage.range.upper[i] = sizes[i];
    stage.units[i] = 0;
  }
  stage.rows.erase(stage.rows.begin(), stage.rows.begin() + count(ties));
  stage.ties.clear();
  stage.has_fixed_sizes_ = true;
  stage.budget = infinity;
  return stage;
}

int FirstStage::add_decision() {
  const int decision = append(0, 0, infinity);
  parameters_.push_back({Parameter::Source::size, decision});
  return decision;
}

}  // namespace firmgrid
