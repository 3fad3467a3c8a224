#include "solve/day/restricted_lp.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {

using lp::Position;

namespace {

/// With fewer limits or injections at a step, dense rows are quicker than a chain.
constexpr int least_chained_rows = 6;
constexpr int least_chained_injections = 60;

double coefficient_in(const WorkingDay& day, const WorkingRow& row, int quantity) {
  double coefficient = 0;
  for (const lp::Entry& at : day.reduced.injections[quantity])
    coefficient += at.value * row.gradient->by_node[at.column];
  return coefficient;
}

}  // namespace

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
  row_shifts_.clear();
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
  first_slack_ = program_.columns();
  for (int i = 0; i < count(day.rows); ++i) add_row(day, goal, i);
  for (int step = 0; step < program.steps; ++step) define_chain(day, step);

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
  const double lower = day.lower[variable];
  const double upper = day.ceiling(goal, quantity, variable);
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
    program_.add_column(weight + goal.cost * curve.chord(left, right), 0, right - left);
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
  chain_columns_.assign(day.rows.size(), none);
  for (int i = 0; i < count(day.rows); ++i) {
    const RowId& id = day.rows[i].id;
    if (id.kind == RowKind::limit && count(injecting_[id.step]) >= least_chained_injections)
      chains_[id.step].push_back(i);
  }
  for (std::vector<int>& chain : chains_) {
    if (rows == Rows::dense || count(chain) < least_chained_rows) chain.clear();
    std::ranges::sort(chain, {}, [&](int row) { return day.rows[row].id.index; });
    for (const int row : chain) {
      chain_columns_[row] = program_.add_column(0, -infinity, infinity);
      basis_.columns.push_back(Position::basic);
    }
  }
}

void RestrictedLp::add_entries(int variable, double coefficient) {
  const Columns& columns = columns_[variable];
  for (int i = 0; i < columns.count; ++i) program_.add_entry(columns.first + i, coefficient);
}

void RestrictedLp::define_chain(const WorkingDay& day, int step) {
  if (chains_[step].empty()) return;
  const std::vector<int>& quantities = injecting_[step];
  std::vector<double> own(quantities.size());
  std::vector<double> before(quantities.size());
  int previous = none;
  for (const int row : chains_[step]) {
    const auto differs = [&](int k) {
      return std::abs(own[k] - before[k]) > 1e-11 * std::abs(own[k]);
    };
    int saved = 0;
    for (int k = 0; k < count(own); ++k) {
      own[k] = coefficient_in(day, day.rows[row], quantities[k]);
      saved += (own[k] != 0 ? 1 : 0) - (differs(k) ? 1 : 0);
    }
    if (saved > 0) {
      program_.add_entry(previous, 1);
    } else {
      std::ranges::fill(before, 0);
    }
    for (int k = 0; k < count(own); ++k) {
      if (differs(k)) add_entries(quantities[k] * day.program.steps + step, own[k] - before[k]);
    }
    previous = chain_columns_[row];
    program_.add_entry(previous, -1);
    program_.end_row(0, 0);
    basis_.rows.push_back(Position::lower);
    std::swap(own, before);
  }
}

void RestrictedLp::add_row(const WorkingDay& day, const Goal& goal, int index) {
  const WorkingRow& row = day.rows[index];
  const bool chained = chain_columns_[index] != none;
  double shift = 0;
  const auto add = [&](int variable, double coefficient) {
    shift += coefficient * columns_[variable].base;
    if (!chained) add_entries(variable, coefficient);
  };
  if (row.gradient == nullptr) {
    for (const lp::Entry& entry : day.program.constraints[row.id.index].entries)
      add(entry.column, entry.value);
  } else {
    for (const int quantity : injecting_[row.id.step]) {
      const int variable = quantity * day.program.steps + row.id.step;
      if (!chained || columns_[variable].base != 0)
        add(variable, coefficient_in(day, row, quantity));
    }
  }
  if (chained) program_.add_entry(chain_columns_[index], 1);
  if (std::isfinite(goal.violation)) {
    for (const double sign : {-1, 1}) {
      program_.add_entry(program_.add_column(goal.violation, 0, infinity), sign);
      basis_.columns.push_back(Position::lower);
    }
  }
  program_.end_row(row.lower - shift, row.upper - shift);
  row_shifts_.push_back(shift);
  const bool only_upper = std::isinf(row.lower) && row.id.position != Position::basic;
  basis_.rows.push_back(only_upper ? Position::upper : row.id.position);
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
    day.positions[j] = position;
  }
}

void RestrictedLp::read_rows(WorkingDay& day, const Goal& goal) const {
  const lp::Solution& solution = solver_.solution();
  for (int i = 0; i < count(day.rows); ++i) {
    WorkingRow& row = day.rows[i];
    row.id.position = basis_.rows[i];
    row.dual =
        std::clamp(solution.duals[i], -goal.violation, std::isinf(row.lower) ? 0 : goal.violation);
    row.excess = 0;
    if (std::isfinite(goal.violation)) {
      const int above = first_slack_ + 2 * i;
      row.excess = solution.columns[above] - solution.columns[above + 1];
      // A slack column is the row's own logical column but for its sign.
      if (basis_.columns[above] == Position::basic ||
          basis_.columns[above + 1] == Position::basic) {
        row.id.position = Position::basic;
      }
    }
    row.activity = solution.activities[i] + row_shifts_[i] + row.excess;
  }
}

}  // namespace firmgrid
