#pragma once

#include "solve/day/working_day.hpp"

namespace firmgrid {

/// Solves the rows and columns that are present in a working day, from its basis.
///
/// A variable with a convex cost becomes one column for each chord of the curve. For a quadratic,
/// the chords are `resolution` wide around the variable's last value and grow fourfold from there,
/// so solving again and again closes in on the optimum with few columns.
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

  void add_variable(const WorkingDay& day, const Goal& goal, int quantity, int variable,
                    double curve_error);
  void add_chords(const WorkingDay& day, const Goal& goal, int variable, double curve_error);
  void add_row(const WorkingDay& day, const Goal& goal, const WorkingRow& row);
  void read_variables(WorkingDay& day) const;
  void read_rows(WorkingDay& day, const Goal& goal) const;

  lp::Solver solver_{lp::Workload::many_small};
  lp::Program program_;
  lp::Basis basis_;
  std::vector<Columns> columns_;             ///< By variable.
  std::vector<std::vector<int>> injecting_;  ///< By step: the quantities that may be other than 0.
  std::vector<double> row_shifts_;           ///< What the variables' bases add to each row.
  std::vector<double> breakpoints_;
  int first_slack_ = 0;
};

}  // namespace firmgrid
