#pragma once

#include "lp/solver.hpp"
#include "solve/benders/cut_pool.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// A day, or a part of one, whose cost is the sum of its pools' models.
struct CostTerm {
  std::span<const CutPool> pools;
  const CutPool* shortfall = nullptr;
  double weight = 0;
};

/// Minimises the model in which each term's cost is the highest of its cuts, with whole units
/// relaxed.
///
/// That model has a variable and many rows for every term, so it is never written out. The program
/// has one variable for each of a few groups of terms, and a group's row, the sum of its terms'
/// highest cuts at some point, is added when that point violates it. The program's optimum is
/// always a true lower bound, and its size does not grow with the days.
class Master {
 public:
  struct Estimate {
    Sizes point;               ///< Empty if the program is infeasible or unbounded.
    double model = infinity;   ///< The model's value at the point.
    double bound = -infinity;  ///< No point in the domain is better. Infinite if none is feasible.
  };
  /// Whether an estimate is close enough for the caller.
  using Enough = std::function<bool(const Estimate&)>;

  /// Keeps references. Every pool needs a cut before the first call. `sums` are the sizes whose
  /// units a domain counts together.
  Master(const FirstStage& first_stage, const Risk& risk, std::vector<CostTerm> terms,
         const std::vector<std::vector<int>>& sums, int seed);

  /// Adds the rows that are exact at `point`.
  void add_rows_at(const Sizes& point);
  Estimate minimise(const Box& domain, const Enough& enough);
  /// Infinite where a feasibility cut is violated.
  [[nodiscard]] double model_at(const Sizes& point) const;
  /// The pools can give them again if they are needed.
  void drop_idle_rows();

 private:
  struct Shortfall {
    double cost = 0;    ///< By how much the program's variables are below the model.
    bool rows = false;  ///< Whether the point violates a feasibility cut.
  };

  [[nodiscard]] std::span<const CostTerm> terms_in(int group) const;
  [[nodiscard]] Cut group_cut(int group, const Sizes& point, double threshold) const;
  void write_row(lp::Program& rows, const Cut& cut, int group) const;
  Shortfall separate(const Sizes& point, std::span<const double> columns, lp::Program& rows) const;
  void add(const lp::Program& rows);
  void set_domain(const Box& domain);

  const FirstStage& first_stage_;
  Risk risk_;
  std::vector<CostTerm> terms_;
  int groups_;
  int threshold_column_;
  int first_sum_row_ = 0;
  int fixed_rows_ = 0;
  std::vector<int> idle_;  ///< For each later row: for how many solves it has been slack.
  lp::Solver solver_;
  lp::Basis basis_;
};

}  // namespace firmgrid
