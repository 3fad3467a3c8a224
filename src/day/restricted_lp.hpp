#pragma once

#include "day/working_day.hpp"

namespace firmgrid {

/// HiGHS cannot weigh prices that are too far apart. Of those beyond its reach, this keeps the
/// order.
double within_reach(double price);

/// Solves the rows and columns that are present in a working day, from its basis.
///
/// A variable with a convex cost becomes one column for each chord of the curve. For a quadratic,
/// the chords are `resolution` wide around the variable's last value and grow fourfold from there,
/// so solving again and again closes in on the optimum with few columns.
///
/// A network's limit is a dense row in the injections, but neighbouring limits differ in few of
/// them. So where a step has many, each becomes a bounded column, and its row defines it as the one
/// before plus that difference.
class RestrictedLp {
 public:
  /// On success, sets the day's values, positions and duals. `curve_error` is the cost by which the
  /// chords next to a value may miss its curve.
  lp::Status solve(WorkingDay& day, const Goal& goal, double curve_error);

 private:
  /// A variable is `base` plus the sum of its columns.
  struct Columns {
    int first = 0;
    int count = 0;
    double base = 0;
  };

  /// Where a row of the working day went.
  struct Place {
    int row = 0;
    int column = none;  ///< That holds its activity, if it is chained.
    int above = none;   ///< The columns by which it may be violated.
    int below = none;
    double shift = 0;  ///< What the variables' bases add to it.
    bool chained = false;
  };

  enum class Rows { chained, dense };

  lp::Status solve_as(Rows rows, WorkingDay& day, const Goal& goal, double curve_error);
  void add_variable(const WorkingDay& day, const Goal& goal, int quantity, int variable,
                    double curve_error);
  void add_chords(const WorkingDay& day, const Goal& goal, int variable, double curve_error);
  void choose_chains(const WorkingDay& day, Rows rows);
  void add_row_columns(const WorkingDay& day, const Goal& goal);
  void add_row(const WorkingDay& day, int index);
  void add_chain(const WorkingDay& day, int step);
  void add_excess(int index, double coefficient);
  void add_entries(int variable, double coefficient);
  void read_variables(WorkingDay& day) const;
  void read_rows(WorkingDay& day, const Goal& goal) const;

  lp::Solver solver_{lp::Workload::many_small};
  lp::Program program_;
  lp::Basis basis_;
  std::vector<Columns> columns_;             ///< By variable.
  std::vector<std::vector<int>> injecting_;  ///< By step: the quantities that may be other than 0.
  std::vector<Place> places_;                ///< By row.
  std::vector<std::vector<int>> chains_;     ///< By step: its chained rows, in the network's order.
  std::vector<double> breakpoints_;
};

}  // namespace firmgrid
