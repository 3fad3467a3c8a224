#pragma once

#include "lp/solver.hpp"

namespace firmgrid {

/// Counted in multiplications, not timed, so that results repeat.
struct Work {
  double allowed = infinity;
  double spent = 0;

  [[nodiscard]] bool is_used_up() const { return spent > allowed; }
};

/// A counterpart that gains rows between solves. A large one without whole columns may go to the
/// interior-point method, as the simplex method takes many degenerate steps on it. `lp::Solver` has
/// the rest, and whatever that method cannot solve.
class GrowingProgram {
 public:
  void load(lp::Program program, bool may_be_interior);
  /// As `lp::Solver::extend`.
  void extend(const lp::Program& more);
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }

  /// Ignored unless it fits.
  void start_from(const lp::Basis& basis);
  /// Empty after the interior-point method.
  [[nodiscard]] lp::Basis basis();
  void set_time_limit(double seconds) { solver_.set_time_limit(seconds); }

  /// Interrupted once the work is used up.
  lp::Status solve(double gap, const lp::Monitor& monitor, Work& work);
  /// If so, each solve starts afresh, and its answer is checked against the program itself.
  [[nodiscard]] bool is_interior() const { return is_interior_; }
  [[nodiscard]] const lp::Solution& solution() const {
    return is_interior_ ? interior_ : solver_.solution();
  }

 private:
  void hand_to_solver();

  lp::Program program_;  ///< Until `solver_` has it.
  int columns_ = 0;
  int rows_ = 0;
  bool branches_ = false;
  bool is_interior_ = true;
  lp::Solver solver_{lp::Workload::one_large};
  lp::Solution interior_;
};

}  // namespace firmgrid
