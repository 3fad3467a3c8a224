#include "day/restricted_lp.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {

using lp::Position;

namespace {

/// With fewer limits or injections at a step, dense rows are quicker than a chain.
constexpr int least_chained_rows = 6;
constexpr int least_chained_injections = 60;
/// A basis that needs more iterations than this, and one for each row, is worse than none.
constexpr int least_patience = 1000;

double unless_far(double bound) {
  return std::abs(bound) < lp::far_bound ? bound : std::copysign(infinity, bound);
}

Position position_of(const WorkingRow& row) {
  const bool only_upper = std::isinf(row.lower) && row.id.position != Position::basic;
  return only_upper ? Position::upper : row.id.position;
}

}  // namespace

double within_reach(double price) {
  constexpr double reach = 1e10;
  if (std::abs(price) <= reach) return price;
  return std::copysign(reach * std::pow(std::abs(price) / reach, 0.1), price);
}

lp::Status RestrictedLp::solve(WorkingDay& day, const Goal& goal, double curve_error) {
  try {
    return solve_as(Rows::chained, day, goal, curve_error);
  } catch (const std::runtime_error&) {
    // Rounding adds up along a chain, and can defeat HiGHS where dense rows do not.
    if (std::ranges::all_of(chains_, [](const auto& chain) { return chain.empty(); })) throw;
    return solve_as(Rows::dense, day, goal, curve_error);
  }
}

lp::Status RestrictedLp::solve_as(Rows rows, WorkingDay& day, const Goal& goal,
                                  double curve_error) {
  const DayProgram& program = day.program;
  program_.clear();
  basis_.columns.clear();
  basis_.rows.clear();
  places_.assign(day.rows.size(), {});
  columns_.resize(program.variables.size());
  injecting_.resize(program.steps);
  for (std::vector<int>& quantities : injecting_) quantities.clear();

  // HiGHS does not solve a program without columns, so there is always this idle one.
  program_.add_column(0, 0, 0);
  basis_.columns.push_back(Position::lower);
  for (int q = 0, j = 0; q < count(program.quantities); ++q) {
    for (int step = 0; step < program.steps; ++step, ++j) {
      add_variable(day, goal, q, j, curve_error);
      if (columns_[j].count > 0 || columns_[j].base != 0) injecting_[step].push_back(q);
    }
  }
  choose_chains(day, rows);
  add_row_columns(day, goal);
  for (int i = 0; i < count(day.rows); ++i) {
    if (!places_[i].chained) add_row(day, i);
  }
  for (int step = 0; step < program.steps; ++step) add_chain(day, step);

  solver_.set_patience(least_patience + program_.rows());
  solver_.load(program_);
  solver_.set_basis(basis_);
  const lp::Status status = solver_.solve();
  if (status != lp::Status::optimal) return status;
  solver_.get_basis(basis_);
  read_variables(day);
  read_rows(day, goal);
  return status;
}

void RestrictedLp::add_variable(const WorkingDay& day, const Goal& goal, int quantity, int variable,
                                double curve_error) {
  Columns& columns = columns_[variable];
  columns = {.first = program_.columns(), .base = day.lower[variable]};
  if (!day.present[variable]) return;
  const double lower = day.lower[variable] < 0 ? unless_far(day.lower[variable]) : columns.base;
  const double upper = unless_far(day.ceiling(goal, quantity, variable));
  const Position position = day.positions[variable];
  // A fixed variable needs no column, unless the basis would fall short without it.
  if (lower >= upper && position != Position::basic) return;
  if (goal.cost > 0 && day.program.quantities[quantity].curve != none && lower < upper) {
    add_chords(day, goal, variable, curve_error);
  } else if (goal.reactive > 0 && day.is_remote_reactive(quantity)) {
    // What it absorbs and what it injects, each at a price.
    program_.add_column(-goal.reactive, std::min(lower, 0.0), std::min(upper, 0.0));
    program_.add_column(goal.reactive, std::max(lower, 0.0), std::max(upper, 0.0));
    const bool basic = position == Position::basic;
    basis_.columns.insert(basis_.columns.end(),
                          {basic && day.values[variable] < 0 ? position : Position::upper,
                           basic && day.values[variable] >= 0 ? position : Position::lower});
    columns.base = 0;
  } else {
    program_.add_column(day.weight(goal, quantity, variable), lower, upper);
    const bool unbounded = std::isinf(position == Position::upper ? upper : lower);
    basis_.columns.push_back(unbounded && position != Position::basic ? Position::nonbasic
                                                                      : position);
    columns.base = 0;
  }
  columns.count = program_.columns() - columns.first;
}

void RestrictedLp::add_chords(const WorkingDay& day, const Goal& goal, int variable,
                              double curve_error) {
  const ConvexCost& curve = day.program.curves[day.program.quantity_of(variable).curve];
  const double lower = day.lower[variable];
  const double upper = day.upper[variable];
  const Position position = day.positions[variable];
  const double centre =
      position == Position::upper ? upper : std::clamp(day.values[variable], lower, upper);
  breakpoints_ = curve.kinks();
  if (curve.quadratic() > 0) {
    // A chord of width w misses a parabola by at most quadratic * w^2 / 4.
    const double resolution = std::max(2 * std::sqrt(curve_error / curve.quadratic()), 1e-6);
    breakpoints_.push_back(centre);
    for (double reach = resolution; reach < upper - lower; reach *= 4) {
      breakpoints_.insert(breakpoints_.end(), {centre - reach, centre + reach});
    }
  }
  std::erase_if(breakpoints_, [&](double p) { return p <= lower || p >= upper; });
  breakpoints_.push_back(upper);
  std::ranges::sort(breakpoints_);

  bool needs_basic = position == Position::basic;
  const double weight = day.weight(goal, variable / day.program.steps, variable);
  double left = lower;
  for (const double right : breakpoints_) {
    if (right == left) continue;
    program_.add_column(weight + goal.cost * within_reach(curve.chord(left, right)), 0,
                        right - left);
    if (needs_basic && (right > centre || right == upper)) {
      basis_.columns.push_back(Position::basic);
      needs_basic = false;
    } else {
      basis_.columns.push_back(left + right < 2 * centre ? Position::upper : Position::lower);
    }
    left = right;
  }
}

void RestrictedLp::choose_chains(const WorkingDay& day, Rows rows) {
  chains_.resize(day.program.steps);
  for (std::vector<int>& chain : chains_) chain.clear();

  for (int i = 0; i < count(day.rows); ++i) {
    const RowId& id = day.rows[i].id;
    if (id.kind == RowKind::limit && count(injecting_[id.step]) >= least_chained_injections)
      chains_[id.step].push_back(i);
  }
  for (std::vector<int>& chain : chains_) {
    if (rows == Rows::dense || count(chain) < least_chained_rows) chain.clear();
    std::ranges::sort(chain, {}, [&](int row) { return day.rows[row].id.index; });
    for (const int row : chain) places_[row].chained = true;
  }
}

void RestrictedLp::add_row_columns(const WorkingDay& day, const Goal& goal) {
  for (int i = 0; i < count(day.rows); ++i) {
    const WorkingRow& row = day.rows[i];
    Place& place = places_[i];
    if (place.chained) {
      place.column = program_.add_column(0, row.lower, row.upper);
      basis_.columns.push_back(position_of(row));
    }
    const double price = day.violation_price(goal, row.id);
    if (std::isinf(price)) continue;
    place.above = program_.add_column(price, 0, infinity);
    if (std::isfinite(row.lower)) place.below = program_.add_column(price, 0, infinity);
    basis_.columns.resize(program_.columns(), Position::lower);
  }
}

void RestrictedLp::add_entries(int variable, double coefficient) {
  const Columns& columns = columns_[variable];
  for (int i = 0; i < columns.count; ++i) program_.add_entry(columns.first + i, coefficient);
}

void RestrictedLp::add_excess(int index, double coefficient) {
  const Place& place = places_[index];
  if (place.above != none) program_.add_entry(place.above, coefficient);
  if (place.below != none) program_.add_entry(place.below, -coefficient);
}

void RestrictedLp::add_chain(const WorkingDay& day, int step) {
  if (chains_[step].empty()) return;
  const std::vector<int>& quantities = injecting_[step];
  std::vector<double> own(quantities.size());
  std::vector<double> before(quantities.size());
  const auto differs = [&](int k) {
    return std::abs(own[k] - before[k]) > 1e-11 * std::abs(own[k]);
  };
  const auto add_activity = [&](int row, double sign) {
    program_.add_entry(places_[row].column, sign);
    add_excess(row, sign);
  };
  int previous = none;
  for (const int row : chains_[step]) {
    int saved = 0;
    for (int k = 0; k < count(own); ++k) {
      own[k] = day.reduced.coefficient(*day.rows[row].gradient, quantities[k]);
      saved += (own[k] != 0 ? 1 : 0) - (differs(k) ? 1 : 0);
    }
    if (saved > 0) {
      add_activity(previous, 1);
    } else {
      std::ranges::fill(before, 0);
    }
    double shift = 0;
    for (int k = 0; k < count(own); ++k) {
      if (!differs(k)) continue;
      const int variable = quantities[k] * day.program.steps + step;
      add_entries(variable, own[k] - before[k]);
      shift += (own[k] - before[k]) * columns_[variable].base;
    }
    add_activity(row, -1);
    program_.end_row(-shift, -shift);
    basis_.rows.push_back(Position::lower);
    places_[row].row = program_.rows() - 1;
    previous = row;
    std::swap(own, before);
  }
}

void RestrictedLp::add_row(const WorkingDay& day, int index) {
  const WorkingRow& row = day.rows[index];
  Place& place = places_[index];
  const auto add = [&](int variable, double coefficient) {
    place.shift += coefficient * columns_[variable].base;
    add_entries(variable, coefficient);
  };
  if (row.gradient == nullptr) {
    for (const lp::Entry& entry : day.program.constraints[row.id.index].entries)
      add(entry.column, entry.value);
  } else {
    for (const int quantity : injecting_[row.id.step])
      add(quantity * day.program.steps + row.id.step,
          day.reduced.coefficient(*row.gradient, quantity));
  }
  add_excess(index, -1);
  place.row = program_.rows();
  program_.end_row(row.lower - place.shift, row.upper - place.shift);
  basis_.rows.push_back(position_of(row));
}

void RestrictedLp::read_variables(WorkingDay& day) const {
  const std::vector<double>& solved = solver_.solution().columns;
  for (int j = 0; j < count(columns_); ++j) {
    const Columns& columns = columns_[j];
    day.values[j] = columns.base;
    if (columns.count == 0) continue;
    Position position = basis_.columns[columns.first + columns.count - 1];
    for (int c = columns.first; c < columns.first + columns.count; ++c) {
      day.values[j] += solved[c];
      if (basis_.columns[c] == Position::basic) position = Position::basic;
    }
    // A little negative shedding, which the tolerance allows, would earn much at its price.
    day.values[j] = std::max(day.values[j], day.lower[j]);
    day.positions[j] = position;
  }
}

void RestrictedLp::read_rows(WorkingDay& day, const Goal& goal) const {
  const lp::Solution& solution = solver_.solution();
  for (int i = 0; i < count(day.rows); ++i) {
    WorkingRow& row = day.rows[i];
    const Place& place = places_[i];
    // A row's dual is the reduced cost of its activity.
    const double dual =
        place.chained ? solution.reduced_costs[place.column] : solution.duals[place.row];
    const double most = day.violation_price(goal, row.id);
    row.dual = std::clamp(dual, -most, std::isinf(row.lower) ? 0 : most);
    row.id.position = place.chained ? basis_.columns[place.column] : basis_.rows[place.row];
    row.excess = 0;
    for (const int column : {place.above, place.below}) {
      if (column == none) continue;
      row.excess += column == place.above ? solution.columns[column] : -solution.columns[column];
      // A slack column is the row's own logical column but for its sign.
      if (basis_.columns[column] == Position::basic) row.id.position = Position::basic;
    }
    row.activity = row.excess + (place.chained ? solution.columns[place.column]
                                               : solution.activities[place.row] + place.shift);
  }
}

}  // namespace firmgrid
