#pragma once

#include "lp/solver.hpp"

namespace firmgrid {

/// Counted in multiplications, not timed, so that results repeat.
struct Work {
  double allowed = infinity;
  double spent = 0;

  [[nodiscard]] bool is_used_up() const { return spent > allowed; }
};

/// A counterpart that gains rows between solves. A large one without whole columns or a basis goes
/// to the interior-point method, as the simplex method takes many degenerate steps on it. HiGHS has
/// the rest, and whatever that method cannot solve.
class GrowingProgram {
 public:
  /// With `only_highs`, it is solved as any other tool would solve it.
  void load(lp::Program program, bool only_highs);
  /// As `lp::Solver::extend`.
  void extend(const lp::Program& more);
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }

  /// Ignored unless it fits.
  void start_from(const lp::Basis& basis);
  /// Empty after the interior-point method.
  [[nodiscard]] lp::Basis basis();
  void set_time_limit(double seconds) { highs_.set_time_limit(seconds); }

  /// Interrupted once the work is used up.
  lp::Status solve(double gap, const lp::Monitor& monitor, Work& work);
  [[nodiscard]] bool is_in_highs() const { return in_highs_; }
  [[nodiscard]] const lp::Solution& solution() const {
    return in_highs_ ? highs_.solution() : interior_;
  }

 private:
  void hand_to_highs();

  lp::Program program_;  ///< Until HiGHS has it.
  int columns_ = 0;
  int rows_ = 0;
  bool branches_ = false;
  bool in_highs_ = false;
  lp::Solver highs_{lp::Workload::one_large};
  lp::Solution interior_;
};

}  // namespace firmgrid
