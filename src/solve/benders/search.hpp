#pragma once

#include "solve/benders/counts.hpp"
#include "solve/benders/master.hpp"
#include "solve/benders/subproblems.hpp"
#include "solve/benders/trust_region.hpp"

namespace firmgrid {

/// Benders' decomposition on one sample of days, with whole units relaxed.
class Search {
 public:
  /// Keeps references.
  Search(const Problem& problem, const Sample& sample, Subproblems& subproblems,
         const SolveOptions& options);

  /// From `start`, trusting the cuts within `radius` at first.
  /// A `known` plan is evaluated first.
  void solve(const Decisions& start, double radius, const Decisions& known = {});
  /// Solves again in part of the domain, from near `start`. Returns the lower bound there.
  double solve_within(const Box& domain, const Decisions& start);
  /// Evaluates a point in whole units, unless the limits or the cuts already rule it out.
  void try_plan(const Decisions& point);
  /// Throws `FalseBound` if a rival of the best plan beats the lower bound. The cuts hold whatever
  /// the master made of them, so only a rival that they leave in doubt is evaluated.
  void challenge(const Decisions& relaxed);
  /// Brings the best plan's links to the best for its sizes. The gap leaves room for levels that
  /// would shed a little load without need.
  void settle_links();
  /// Takes and reports a bound that holds for the whole domain.
  void raise_bound(double bound);

  /// To the checkpoint, if there is one and it is due or this is the `last` chance.
  void save(bool last) const;

  /// The best plan in whole units among the points evaluated.
  [[nodiscard]] const Solution& solution() const { return solution_; }
  [[nodiscard]] const TrustRegion& region() const { return region_; }
  [[nodiscard]] const Counts& counts() const { return counts_; }
  [[nodiscard]] bool may_stop() const;

 private:
  struct Descent {
    const Box& domain;
    Master::Estimate next;  ///< The trial to come.
    Decisions tried;
    double bound = -infinity;
    double best_before = infinity;  ///< The last trial.
    int idle_passes = 0;
  };

  /// Minimises over `domain` until nothing there can beat the region's centre or the best plan by
  /// more than the slack. Returns the lower bound that it has proved there.
  double descend(Descent descent);
  /// False if the search was stopped first.
  bool evaluate_trial(Descent& descent);
  void update_bound(Descent& descent);
  void widen_until_promising(Descent& descent, double saving);
  [[nodiscard]] bool promises(const Descent& descent, double saving) const;
  [[nodiscard]] bool has_converged(const Descent& descent) const;
  bool has_stalled(Descent& descent) const;

  /// Empty if the search was stopped first.
  std::optional<Pass> evaluate(const Decisions& point);
  Master::Estimate prove(const Box& domain, double target);
  /// The model's minimum over the links, at the sizes of `point`.
  Master::Estimate least_at_sizes(const Decisions& point, Box domain);
  Master::Estimate step(const Box& domain);
  [[nodiscard]] bool only_a_start() const { return sample_.days.size() < problem_.days.size(); }
  [[nodiscard]] double best_known() const;
  [[nodiscard]] double slack() const;

  const Problem& problem_;
  const Sample& sample_;
  Subproblems& subproblems_;
  const SolveOptions& options_;
  Counts counts_;
  Master master_;
  TrustRegion region_;
  Solution solution_;
  bool whole_domain_ = true;
};

}  // namespace firmgrid
