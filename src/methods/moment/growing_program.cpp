#include "methods/moment/growing_program.hpp"

#include <utility>

#include "lp/ipx.hpp"

namespace firmgrid {
namespace {

/// With fewer rows the simplex method is as quick, and its rules are sparser.
constexpr int least_interior_rows = 5000;
/// HiGHS calls its monitor at each simplex iteration, which takes about as long as this many
/// multiplications for each row.
constexpr double simplex_work_of_a_row = 10;
/// A search among whole columns calls it only between its programs.
constexpr double branching_work_of_a_row = 1000;
/// An iteration of the interior-point method, in the same measure.
constexpr double interior_work_of_a_row = 4000;

}  // namespace

void GrowingProgram::load(lp::Program program, bool may_be_interior) {
  program_ = std::move(program);
  columns_ = program_.columns();
  rows_ = program_.rows();
  branches_ = !program_.integer_columns.empty();
  if (!may_be_interior || branches_ || rows_ < least_interior_rows) hand_to_solver();
}

void GrowingProgram::hand_to_solver() {
  if (std::exchange(is_interior_, false)) solver_.load(std::exchange(program_, {}));
}

void GrowingProgram::extend(const lp::Program& more) {
  columns_ += more.columns();
  rows_ += more.rows();
  if (!is_interior_) return solver_.extend(more);
  for (int j = 0; j < more.columns(); ++j)
    program_.add_column(more.cost[j], more.lower[j], more.upper[j]);
  for (int row = 0; row < more.rows(); ++row) {
    for (int i = more.row_start[row]; i < more.row_start[row + 1]; ++i)
      program_.add_entry(more.index[i], more.value[i]);
    program_.end_row(more.row_lower[row], more.row_upper[row]);
  }
}

void GrowingProgram::start_from(const lp::Basis& basis) {
  if (count(basis.columns) != columns_ || count(basis.rows) != rows_) return;
  hand_to_solver();
  solver_.set_basis(basis);
}

lp::Basis GrowingProgram::basis() {
  lp::Basis result;
  if (!is_interior_) solver_.get_basis(result);
  return result;
}

lp::Status GrowingProgram::solve(double gap, const lp::Monitor& monitor, Work& work) {
  if (is_interior_) {
    bool interrupted = false;
    const auto found = lp::solve_by_ipx(program_, [&](int iterations) {
      work.spent += interior_work_of_a_row * rows_ * iterations;
      return interrupted = interrupted || monitor(-infinity, infinity) || work.is_used_up();
    });
    interior_ = found.value_or(lp::Solution());
    if (found) return lp::Status::optimal;
    if (interrupted) return lp::Status::interrupted;
    hand_to_solver();
  }
  solver_.set_gap(gap, 1e-9);
  solver_.set_monitor([&](double bound, double best) {
    work.spent += (branches_ ? branching_work_of_a_row : simplex_work_of_a_row) * rows_;
    return monitor(bound, best) || work.is_used_up();
  });
  return solver_.solve();
}

}  // namespace firmgrid
