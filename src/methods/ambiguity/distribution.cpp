#include "methods/ambiguity/distribution.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

double slope(const CostedDay& from, const CostedDay& to) {
  return (to.cost - from.cost) / (to.day.distance - from.day.distance);
}

/// The options that are worst at some dual of the radius, nearest first.
std::vector<const CostedDay*> upper_hull(const std::vector<CostedDay>& options) {
  std::vector<const CostedDay*> sorted;
  sorted.reserve(options.size());
  for (const CostedDay& option : options) sorted.push_back(&option);
  std::ranges::stable_sort(sorted, {},
                           [](auto* o) { return std::pair(o->day.distance, -o->cost); });
  std::vector<const CostedDay*> hull;
  for (const CostedDay* next : sorted) {
    if (!hull.empty() && next->cost <= hull.back()->cost + 1e-10) continue;
    while (hull.size() > 1 &&
           slope(*hull[hull.size() - 2], *hull.back()) <= slope(*hull.back(), *next)) {
      hull.pop_back();
    }
    hull.push_back(next);
  }
  return hull;
}

}  // namespace

WorstCase worst_distribution(const std::vector<std::vector<CostedDay>>& options, double radius) {
  std::vector<std::vector<const CostedDay*>> hulls;
  std::vector<std::pair<double, int>> steps;  // Slope, and day.
  for (int d = 0; d < count(options); ++d) {
    const auto& hull = hulls.emplace_back(upper_hull(options[d]));
    for (int k = 1; k < count(hull); ++k) steps.emplace_back(slope(*hull[k - 1], *hull[k]), d);
  }
  std::ranges::stable_sort(steps, [](auto& a, auto& b) { return a.first > b.first; });

  WorstCase worst;
  std::vector<int> reached(options.size());
  std::vector<double> beyond(options.size());  // The share that goes one step further.
  for (const auto& [steepness, d] : steps) {
    const Scenario& from = hulls[d][reached[d]]->day;
    const double needed = from.weight * (hulls[d][reached[d] + 1]->day.distance - from.distance);
    if (needed > radius) {
      beyond[d] = radius / needed;
      worst.radius_dual = steepness;
      break;
    }
    radius -= needed;
    ++reached[d];
  }
  for (int d = 0; d < count(options); ++d) {
    for (const int further : {0, 1}) {
      const double share = further == 1 ? beyond[d] : 1 - beyond[d];
      if (share <= 0) continue;
      const CostedDay& option = *hulls[d][reached[d] + further];
      Scenario& day = worst.days.emplace_back(option.day);
      day.weight *= share;
      worst.found += day.weight * option.cost;
    }
  }
  return worst;
}

}  // namespace firmgrid
