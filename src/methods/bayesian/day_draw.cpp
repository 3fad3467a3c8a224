#include "methods/bayesian/day_draw.hpp"

#include <algorithm>
#include <numeric>

#include "base/random.hpp"
#include "history/clustering.hpp"

namespace firmgrid {

DayDraw::DayDraw(const Study& study, const BayesianSettings& settings, const Scenarios& days)
    : days_(days), seed_(study.solver.seed) {
  if (settings.sampling == Sampling::mean) {
    fixed_ = {mean_of(days)};
    return;
  }
  if (settings.days >= count(days)) {
    fixed_ = days;
    return;
  }
  if (settings.sampling == Sampling::random) {
    strata_.assign(settings.days, std::vector<int>(days.size()));
    for (std::vector<int>& all : strata_) std::iota(all.begin(), all.end(), 0);
    return;
  }
  const DayDistance distance(days, study.history);
  const Scenarios centres = cluster_days(days, distance, settings.days, Clustering::k_means, seed_);
  strata_.resize(centres.size());
  for (int d = 0; d < count(days); ++d) {
    const auto nearest = std::ranges::min_element(centres, {}, [&](const Scenario& centre) {
      return distance(centre.inputs, days[d].inputs);
    });
    strata_[nearest - centres.begin()].push_back(d);
  }
  for (int c = 0; settings.sampling == Sampling::common && c < count(centres); ++c) {
    if (strata_[c].empty()) continue;
    // A cluster's mean is smoother than any real day, which would flatter wind and sun.
    fixed_.push_back(days[std::ranges::min(
        strata_[c], {}, [&](int d) { return distance(centres[c].inputs, days[d].inputs); })]);
    fixed_.back().weight = 0;
    for (const int d : strata_[c]) fixed_.back().weight += days[d].weight;
  }
  std::erase_if(strata_, [](const std::vector<int>& stratum) { return stratum.empty(); });
}

Scenarios DayDraw::days_of(int evaluation) const {
  if (is_fixed()) return fixed_;
  std::seed_seq seeds{seed_, evaluation};
  std::mt19937_64 random(seeds);
  Scenarios drawn;
  double total = 0;
  for (const std::vector<int>& stratum : strata_) {
    double weight = 0;
    for (const int d : stratum) weight += days_[d].weight;
    double left = weight * uniform(random);
    const auto day = std::find_if(stratum.begin(), stratum.end() - 1,
                                  [&](int d) { return (left -= days_[d].weight) < 0; });
    drawn.emplace_back(days_[*day]).weight = weight;
    total += weight;
  }
  for (Scenario& day : drawn) day.weight /= total;
  return drawn;
}

}  // namespace firmgrid
