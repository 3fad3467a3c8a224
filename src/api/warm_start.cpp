#include "api/warm_start.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace firmgrid {

Scale WarmStart::scale_for(const Study& study) {
  if (scale_) return *scale_;
  days_ = {};
  return scale_.emplace(choose_scale(study));
}

void WarmStart::lend(const Problem& problem, SolveOptions& options) {
  const DayProgram& program = problem.program;
  const FirstStage& stage = problem.first_stage;
  if (std::exchange(link_terms_, program.link_terms) != program.link_terms) days_ = {};
  options.known_cuts = &days_;
  if (plan_.empty()) return;
  start_.clear();
  for (const Size& size : program.sizes)
    start_.push_back(plan_[{program.owners[size.owner].name, size.dimension}] /
                     program.scale.power);
  start_.resize(stage.decisions());
  options.start = &start_;
  if (!follows_trend_ || stage.has_units()) return;
  trend_.push_back(start_);
  if (count(trend_) < 3) return;  // The first is from before the series.

  const Sizes& last = trend_.back();
  const Sizes& before = trend_[trend_.size() - 2];
  Sizes ahead = last;
  for (int i = 0; i < stage.sizes(); ++i)
    ahead[i] = std::clamp(2 * last[i] - before[i], stage.range.lower[i], stage.range.upper[i]);
  const double added = stage.capital(ahead) - stage.capital(last);
  const double share = added > 0 ? std::min(1.0, (stage.budget - stage.capital(last)) / added) : 1;
  for (int i = 0; i < stage.sizes(); ++i) ahead[i] = std::lerp(last[i], ahead[i], share);
  if (stage.allows(ahead)) start_ = std::move(ahead);
}

void WarmStart::keep_plan(const Outcome& outcome) {
  plan_.clear();
  for (const auto& [size, amount] : outcome.plan)
    plan_[{outcome.owners[size.owner].name, size.dimension}] = amount;
}

}  // namespace firmgrid
