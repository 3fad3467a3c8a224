#pragma once

#include <map>

#include "assess/outcome.hpp"
#include "solve/benders/subproblems.hpp"

namespace firmgrid {

/// What one plan hands to the next in a series of like studies: its sizes as a start and, while the
/// days cost the same at given sizes, their cuts.
class WarmStart {
 public:
  /// For when the next study's days differ from the last.
  void forget_days() { scale_.reset(); }
  /// For when the studies from here on are evenly spaced, so that the last move may be repeated.
  void follow_trend() { follows_trend_ = true; }
  /// That of the cuts, if they are kept.
  Scale scale_for(const Study& study);
  /// Drops the cuts, which are of another scale.
  void rescale(const Scale& scale) {
    scale_ = scale;
    days_ = {};
  }
  /// Points the options at what is known.
  void lend(const Problem& problem, SolveOptions& options);
  void keep_plan(const Outcome& outcome);

 private:
  std::map<std::pair<std::string, Dimension>, double> plan_;  ///< In the case's units.
  std::optional<Scale> scale_;
  KnownCuts days_;
  std::vector<double> link_terms_;  ///< Of those days.
  Sizes start_;
  bool follows_trend_ = false;
  std::vector<Sizes> trend_;
};

}  // namespace firmgrid
