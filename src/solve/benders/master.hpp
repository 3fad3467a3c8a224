#pragma once

#include "solve/benders/cost_model.hpp"
#include "solve/benders/subproblems.hpp"

namespace firmgrid {

/// Minimises what the cuts make of the objective, with whole units relaxed.
class Master {
 public:
  struct Estimate {
    Decisions point;           ///< Empty if the program is infeasible or unbounded.
    double model = infinity;   ///< The model's value at the point.
    double bound = -infinity;  ///< No point in the domain is better. Infinite if none is feasible.
  };
  /// Whether an estimate is close enough for the caller.
  using Enough = std::function<bool(const Estimate&)>;

  /// Keeps references. The sample's days and the sides need a cut each before the first call.
  /// `sums` are the sizes whose units a domain counts together.
  Master(const Subproblems& subproblems, const Sample& sample,
         const std::vector<std::vector<int>>& sums, int seed);

  /// Adds the rows that are exact at `point`.
  void add_rows_at(const Decisions& point);
  /// With `spare`, it gives up about that much to stay inside the limits, and its bound is no
  /// proof.
  Estimate minimise(const Box& domain, const Enough& enough, double spare = 0);
  /// Infinite where a feasibility cut or a limit is violated.
  [[nodiscard]] double model_at(const Decisions& point) const;
  /// The pass's objective, plus more than it gained by passing any limits.
  [[nodiscard]] double merit(const Pass& pass) const;
  /// By the last solution, for `Solution::link_values`.
  [[nodiscard]] std::vector<double> link_values() const;
  /// The pools can give them again if they are needed.
  void drop_idle_rows();

 private:
  void add(const lp::Program& rows);
  void set_domain(const Box& domain);
  bool draw_in_limits(double spare);

  const FirstStage& first_stage_;
  std::vector<CostModel> models_;  ///< The problem's own, then its sides'.
  int first_sum_row_ = 0;
  std::vector<double> sum_scales_;  ///< From a count to its row.
  int fixed_rows_ = 0;
  std::vector<int> idle_;  ///< For each later row: for how many solves it has been slack.
  lp::Solver solver_;
  lp::Basis basis_;
};

}  // namespace firmgrid
