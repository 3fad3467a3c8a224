#pragma once

#include <optional>

#include "cluster/workers.hpp"
#include "solve/benders/cut_pool.hpp"
#include "solve/benders/samples.hpp"
#include "solve/day_pass.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// What a pass over a sample found out about a point.
struct Pass {
  bool feasible = true;
  double objective = 0;          ///< With a penalty for the days that are not served.
  std::vector<double> excesses;  ///< Over the limit of the measure, then of each side.
};

/// Evaluates days at something other than their cost.
struct Oracle {
  std::string name;  ///< Of that something. Checkpoints hold it, so it may never change.
  std::function<void(const DayPass&)> evaluate;
  bool gives_costs = false;  ///< Whether it is the cost after all, worked out in its own way.
};

/// What one solve leaves to the next on the same days, day programs and scale.
struct KnownCuts {
  std::vector<DayCuts> cuts;
  std::vector<DayMemory> memories;
  std::vector<KnownCuts> side_constraints;
};

/// What is known of each of a problem's days: its cuts, and its last basis.
class Subproblems {
 public:
  /// Whether independent steps may have cuts of their own.
  enum class Cuts { by_step, by_day };

  /// Keeps references. Without an `oracle`, a day's value is its cost.
  Subproblems(const Problem& problem, Workers& workers, Oracle oracle = {},
              Cuts cuts = Cuts::by_step);

  /// Solves the sample's days at `point`, and keeps their cuts. Empty if `abandon` came true first.
  /// A point that fails already, or does not beat `to_beat`, is called infeasible without asking
  /// the sides.
  std::optional<Pass> evaluate(const Sample& sample, const Decisions& point, double accuracy,
                               double to_beat, const std::function<bool()>& abandon);
  /// Lets the days that have not been solved start from the bases of those like them.
  void start_like(const Sample& next, const Stage& solved);

  [[nodiscard]] const DayCuts& cuts(int day) const { return cuts_[day]; }
  [[nodiscard]] const std::vector<Subproblems>& side_constraints() const {
    return side_constraints_;
  }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const std::string& name() const { return oracle_.name; }
  [[nodiscard]] bool gives_costs() const { return !oracle_.evaluate || oracle_.gives_costs; }
  [[nodiscard]] bool is_unused() const;

  /// Goes on from what other subproblems released. Does nothing with those of other days.
  void resume(KnownCuts known);
  KnownCuts release();

 private:
  struct Evaluated {
    bool served = true;
    double risk = 0;
  };

  struct LastValue {
    Parameters parameters;
    double accuracy = 0;
    double cost = 0;
  };

  /// Among links, many days are given what they had before.
  [[nodiscard]] std::optional<double> known_cost(int day, const Decisions& point,
                                                 double accuracy) const;
  std::optional<Evaluated> evaluate_own_days(const Sample& sample, const Decisions& point,
                                             double accuracy, const std::function<bool()>& abandon);

  const Problem& problem_;
  Workers& workers_;
  Oracle oracle_;
  std::vector<DayCuts> cuts_;
  std::vector<DayMemory> memories_;
  std::vector<LastValue> last_served_;  ///< By day; empty without links, or with an oracle.
  std::vector<Subproblems> side_constraints_;
};

}  // namespace firmgrid
