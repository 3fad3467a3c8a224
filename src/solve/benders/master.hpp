#pragma once

#include <optional>

#include "lp/solver.hpp"
#include "solve/benders/cut_pool.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

struct WeightedCuts {
  const DayCuts* cuts = nullptr;
  double weight = 0;
};

/// Minimises the model in which each day's cost is the highest of its cuts.
///
/// That model has a variable and many rows for every day, so it is never written out. The program
/// has one variable for each of a few groups of days, and a group's row, the sum of its days'
/// highest cuts at some point, is added when that point violates it. The program's optimum is
/// always a true lower bound, and its size does not grow with the days.
class Master {
 public:
  struct Estimate {
    Sizes point;               ///< Empty if the program is infeasible or unbounded.
    double model = infinity;   ///< The model's value at the point.
    double bound = -infinity;  ///< No point in the box is better. Infinite if none is feasible.
  };
  /// Whether an estimate is close enough for the caller.
  using Enough = std::function<bool(const Estimate&)>;

  /// Keeps references. Every day needs a cost cut before the first call.
  Master(const FirstStage& first_stage, const Risk& risk, std::vector<WeightedCuts> days, int seed);

  /// Adds the rows that are exact at `point`.
  void add_rows_at(const Sizes& point);
  /// With whole units relaxed.
  Estimate minimise(const Box& box, const Enough& enough);
  /// One branch-and-bound search over the rows so far, to an absolute `gap`.
  Estimate minimise_whole(double gap, const std::optional<Sizes>& start, lp::Monitor monitor);
  /// The pools can give them again if they are needed.
  void drop_idle_rows();

 private:
  struct Shortfall {
    double cost = 0;    ///< By how much the program's variables are below the model.
    bool rows = false;  ///< Whether the point violates a feasibility cut.
  };

  [[nodiscard]] Cut group_cut(int group, const Sizes& point, double threshold) const;
  void write_row(lp::Program& rows, const Cut& cut, int group) const;
  Shortfall separate(const Sizes& point, std::span<const double> columns, lp::Program& rows) const;
  void add(const lp::Program& rows);
  void set_box(const Box& box);

  const FirstStage& first_stage_;
  Risk risk_;
  std::vector<WeightedCuts> days_;
  int groups_;
  int threshold_column_;
  int fixed_rows_ = 0;
  std::vector<int> idle_;  ///< For each later row: for how many solves it has been slack.
  lp::Solver solver_;
  lp::Basis basis_;
};

}  // namespace firmgrid
