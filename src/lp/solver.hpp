// The adapter to HiGHS, which solves every linear and mixed-integer program.
#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <stdexcept>

#include "lp/program.hpp"

namespace firmgrid::lp {

/// HiGHS could neither solve a program nor show that it has no solution.
class Failure : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Status { optimal, infeasible, unbounded, interrupted };

/// Where a column or a row's activity stands in a simplex basis.
enum class Position : std::uint8_t { lower, basic, upper, zero, nonbasic };

struct Basis {
  std::vector<Position> columns;
  std::vector<Position> rows;
};

/// Duals follow the convention reduced cost = cost - A' y: a row at its lower bound has y >= 0.
struct Solution {
  std::vector<double> columns;
  std::vector<double> activities;
  std::vector<double> duals;
  std::vector<double> reduced_costs;
  double objective = infinity;  ///< Infinite if there is no feasible point to give.
  double bound = -infinity;     ///< No feasible point is better.
};

/// Called now and then with the bounds so far (infinite for a linear program). True interrupts.
using Monitor = std::function<bool(double bound, double best)>;

enum class Workload {
  one_large,   ///< HiGHS's own defaults.
  many_small,  ///< Scaled by the caller and started from a basis, so no presolve or scaling.
};

/// One solver, for one thread at a time.
class Solver {
 public:
  explicit Solver(Workload workload, int seed = 0);

  void load(const Program& program);
  /// Appends the columns and rows of `more`, whose rows may use the columns already loaded.
  void extend(const Program& more);
  void delete_rows(const std::vector<int>& ascending);
  void set_bounds(int column, double lower, double upper);
  void set_row_bounds(int row, double lower, double upper);

  /// A basis of the wrong rank is repaired.
  void set_basis(const Basis& basis);
  void get_basis(Basis& basis);
  void set_gap(double relative, double absolute);
  /// By how much a bound or a row may be missed; 1e-7 unless set. Only for `many_small`.
  void set_feasibility_tolerance(double tolerance);
  /// The monitor is not called during presolve, nor inside a mixed-integer search's own programs.
  void set_time_limit(double seconds);
  void set_monitor(Monitor monitor);
  /// After this many iterations, a start from a basis is given up for a cold one.
  void set_patience(int iterations) { patience_ = iterations; }

  /// Throws if HiGHS fails even when restarted with its defaults.
  Status solve();
  [[nodiscard]] const Solution& solution() const { return solution_; }
  [[nodiscard]] int columns() const;
  [[nodiscard]] int rows() const;
  /// A column's coefficients; each entry's `column` is a row.
  [[nodiscard]] std::vector<Entry> entries_of(int column) const;

  /// The name must end in ".mps".
  void write(const std::filesystem::path& file);

 private:
  void configure(Workload workload);
  int run();
  int run_carefully();
  void read_solution(bool optimal);

  std::unique_ptr<void, void (*)(void*)> highs_;
  std::unique_ptr<Monitor> monitor_;  ///< On the heap, as HiGHS keeps its address.
  Workload workload_;
  double feasibility_tolerance_ = 1e-7;
  int patience_ = std::numeric_limits<int>::max();
  bool branching_ = false;
  std::vector<int> column_codes_;
  std::vector<int> row_codes_;
  Solution solution_;
};

}  // namespace firmgrid::lp
