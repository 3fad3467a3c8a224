#pragma once

#include "solve/benders/day_bank.hpp"
#include "solve/benders/master.hpp"
#include "solve/benders/trust_region.hpp"

namespace firmgrid {

/// Benders' decomposition on one sample of days.
class Search {
 public:
  /// Keeps references.
  Search(const Problem& problem, const Sample& sample, DayBank& bank, const SolveOptions& options);

  /// Solves with whole units relaxed, from `start`, trusting the cuts within `radius` at first.
  void solve_relaxed(const Sizes& start, double radius);
  /// Then goes on to whole units: the master picks them, and the other sizes are solved for.
  void solve_whole();

  /// The best plan in whole units.
  [[nodiscard]] const Solution& solution() const { return solution_; }
  [[nodiscard]] const TrustRegion& region() const { return region_; }

 private:
  /// Minimises over `domain` until nothing there can beat the region's centre or the best plan by
  /// more than `gap`. Returns the lower bound that it has proved there.
  double descend(const Box& domain, Master::Estimate next, double gap);
  /// False if the search was stopped first.
  bool try_point(const Master::Estimate& trial);
  Master::Estimate prove(const Box& domain, double target);
  Master::Estimate step(const Box& domain);
  [[nodiscard]] bool only_a_start() const { return sample_.days.size() < problem_.days.size(); }
  [[nodiscard]] double best_known() const;
  [[nodiscard]] bool may_stop() const;
  void raise_bound(double bound);

  const Problem& problem_;
  const Sample& sample_;
  DayBank& bank_;
  const SolveOptions& options_;
  Master master_;
  TrustRegion region_;
  Solution solution_;
  bool relaxed_ = true;
  int passes_ = 0;
};

}  // namespace firmgrid
