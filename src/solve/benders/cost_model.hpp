#pragma once

#include <memory>
#include <optional>

#include "lp/solver.hpp"
#include "solve/benders/cut_pool.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// A day, or a part of one, whose cost is the sum of its pools' models.
struct CostTerm {
  std::span<const CutPool> pools;
  const CutPool* shortfall = nullptr;
  double weight = 0;
  /// To the parameters that its cuts are in. Neighbours with equal maps should share one.
  std::shared_ptr<const ParameterMap> map;
};

/// One problem's measure in the master, with each term's cost as the highest of its cuts.
///
/// That model has a variable and many rows for every term, so it is never written out. The program
/// has one variable for each of a few groups of terms, and a group's row, the sum of its terms'
/// highest cuts at some point, is added when that point violates it. The program's optimum is
/// always a true lower bound, and its size does not grow with the days, unless links give
/// the days decisions of their own.
class CostModel {
 public:
  /// How far a solution of the program is from being one of the model.
  struct Shortfall {
    double objective = 0;
    bool infeasible = false;
  };

  /// Keeps a reference to `problem`. Appends its columns, and the row of its limit if it has one.
  CostModel(const Problem& problem, const FirstStage& first_stage, std::vector<CostTerm> terms,
            lp::Program& program);

  /// Writes the rows that are exact at `point`.
  void write_rows_at(const Decisions& point, lp::Program& rows);
  /// Writes the rows that the solution `columns`, whose sizes are `point`, violates.
  Shortfall separate(const Decisions& point, std::span<const double> columns,
                     lp::Program& rows) const;
  /// The model's share of the objective. Infinite where a feasibility cut or the limit is violated.
  [[nodiscard]] double objective_at(const Decisions& point) const;

  /// Draws the limit in by as much as costs about `spare` in the objective. Cuts close in on a
  /// limit from outside, so aiming a little inside it gives plans that keep it long before they
  /// are exact. Returns whether it moved.
  bool draw_in_limit(lp::Solver& solver, double spare);
  void read_limit_dual(const lp::Solution& solution);
  /// What the objective gains from one more unit of the limit, by the last solution.
  [[nodiscard]] double limit_dual() const { return limit_dual_; }

 private:
  /// In the decisions, each once and in their order, and in the tail's threshold.
  struct GroupCut {
    lp::Expression decisions;
    double threshold_slope = 0;
  };

  [[nodiscard]] std::span<const CostTerm> terms_in(int group) const;
  [[nodiscard]] GroupCut group_cut(int group, const Decisions& point, double threshold) const;
  [[nodiscard]] std::optional<GroupCut> violated_shortfall(int group, const Decisions& point) const;
  void write_row(lp::Program& rows, const GroupCut& cut, int group) const;

  const FirstStage& first_stage_;
  const Measure& measure_;
  Risk risk_;
  std::vector<CostTerm> terms_;
  int groups_;
  /// If each day is a group: how many cuts it had when its row was last written.
  std::vector<int> cuts_written_;
  int threshold_column_;
  int limit_row_ = none;
  double drawn_in_ = 0;
  double limit_dual_ = 0;
};

}  // namespace firmgrid
