#include "history/clustering.hpp"

#include <algorithm>
#include <numeric>

#include "base/random.hpp"

namespace firmgrid {
namespace {

constexpr int restarts = 10;
constexpr int most_sweeps = 100;

using Groups = std::vector<std::vector<int>>;

class Clusterer {
 public:
  Clusterer(const Scenarios& days, const DayDistance& distance, bool medoids)
      : days_(days), distance_(distance), medoids_(medoids) {
    const double heaviest = std::ranges::max_element(days, {}, &Scenario::weight)->weight;
    for (const Scenario& day : days) masses_.push_back(day.weight / heaviest);
  }

  /// Lloyd's alternation from k-means++ starts, keeping the tightest of several.
  [[nodiscard]] Groups alternate(int clusters, int seed) const {
    std::mt19937_64 random(seed);
    Groups best;
    double least = infinity;
    for (int restart = 0; restart < restarts; ++restart) {
      Scenarios centres = spread_centres(clusters, random);
      Groups groups;
      for (int sweep = 0; sweep < most_sweeps; ++sweep) {
        if (const Groups next = assign(centres); std::exchange(groups, next) == next) break;
        for (int c = 0; c < clusters; ++c) centres[c] = centre_of(groups[c]);
      }
      double spread = 0;
      for (int c = 0; c < clusters; ++c) {
        for (const int d : groups[c])
          spread += masses_[d] * distance_(days_[d].inputs, centres[c].inputs);
      }
      if (spread < least) best = groups;
      least = std::min(least, spread);
    }
    return best;
  }

  /// Ward's method: again and again, merge the two groups whose union adds least to the spread.
  [[nodiscard]] Groups merge(int clusters) const {
    Groups groups(days_.size());
    for (int d = 0; d < count(days_); ++d) groups[d] = {d};
    Scenarios centres = days_;
    std::vector<double> masses = masses_;
    std::vector<std::pair<double, int>> nearest(days_.size());
    const auto find_nearest = [&](int a) {
      nearest[a] = {infinity, none};
      for (int b = 0; b < count(groups); ++b) {
        if (b == a || groups[a].empty() || groups[b].empty()) continue;
        const double mass = 1 / (1 / masses[a] + 1 / masses[b]);
        nearest[a] =
            std::min(nearest[a], {mass * distance_(centres[a].inputs, centres[b].inputs), b});
      }
    };
    for (int a = 0; a < count(groups); ++a) find_nearest(a);
    for (int left = count(groups); left > clusters; --left) {
      const int a = static_cast<int>(std::ranges::min_element(nearest) - nearest.begin());
      const int b = nearest[a].second;
      groups[a].insert(groups[a].end(), groups[b].begin(), groups[b].end());
      groups[b].clear();
      masses[a] += masses[b];
      centres[a] = centre_of(groups[a]);
      // A union is never nearer to a third group than the nearer of its parts was.
      for (int c = 0; c < count(groups); ++c) {
        if (c == b || nearest[c].second == a || nearest[c].second == b) find_nearest(c);
      }
    }
    std::erase(groups, std::vector<int>());
    return groups;
  }

  /// The member with the least squared distance to the others is the one nearest their mean.
  [[nodiscard]] Scenario centre_of(const std::vector<int>& group) const {
    Scenario mean{.weight = 0, .inputs = std::vector<double>(days_[0].inputs.size())};
    double mass = 0;
    for (const int d : group) mass += masses_[d];
    for (const int d : group) {
      mean.weight += days_[d].weight;
      for (int i = 0; i < count(mean.inputs); ++i)
        mean.inputs[i] += masses_[d] * days_[d].inputs[i] / mass;
    }
    if (!medoids_ && group.size() > 1) return mean;
    Scenario medoid = days_[std::ranges::min(
        group, {}, [&](int d) { return distance_(days_[d].inputs, mean.inputs); })];
    medoid.weight = mean.weight;
    return medoid;
  }

 private:
  Scenarios spread_centres(int clusters, std::mt19937_64& random) const {
    Scenarios centres;
    std::vector<double> odds = masses_;
    while (count(centres) < clusters) {
      double draw = uniform(random) * std::accumulate(odds.begin(), odds.end(), 0.0);
      int pick = 0;
      while (pick + 1 < count(odds) && (draw -= odds[pick]) >= 0) ++pick;
      for (int d = 0; d < count(odds); ++d) {
        const double gap = masses_[d] * distance_(days_[d].inputs, days_[pick].inputs);
        odds[d] = centres.empty() ? gap : std::min(odds[d], gap);
      }
      centres.push_back(days_[pick]);
    }
    return centres;
  }

  /// Each day goes to its nearest centre. A group left empty takes a day from the largest.
  [[nodiscard]] Groups assign(const Scenarios& centres) const {
    Groups groups(centres.size());
    for (int d = 0; d < count(days_); ++d) {
      std::pair<double, int> nearest{infinity, 0};
      for (int c = 0; c < count(centres); ++c) {
        nearest = std::min(nearest, {distance_(days_[d].inputs, centres[c].inputs), c});
      }
      groups[nearest.second].push_back(d);
    }
    for (std::vector<int>& group : groups) {
      if (!group.empty()) continue;
      auto& largest = *std::ranges::max_element(groups, {}, &std::vector<int>::size);
      group.push_back(largest.back());
      largest.pop_back();
    }
    return groups;
  }

  const Scenarios& days_;
  const DayDistance& distance_;
  bool medoids_;
  std::vector<double> masses_;  ///< By day: its weight, over the greatest.
};

}  // namespace

Scenarios cluster_days(const Scenarios& days, const DayDistance& distance, int clusters,
                       Clustering clustering, int seed) {
  if (clusters == count(days)) return days;
  const Clusterer clusterer(days, distance, clustering == Clustering::k_medoids);
  Groups groups = clustering == Clustering::agglomerative ? clusterer.merge(clusters)
                                                          : clusterer.alternate(clusters, seed);
  std::ranges::sort(groups, {},
                    [](const std::vector<int>& group) { return std::ranges::min(group); });
  Scenarios centres;
  int made = 0;
  for (const std::vector<int>& group : groups) {
    Scenario& centre = centres.emplace_back(clusterer.centre_of(group));
    if (centre.day == none) centre.cluster = made++;
    centre.stands_for.clear();
    for (const int d : group) centre.stands_for.push_back(days[d].calendar.day);
  }
  return centres;
}

}  // namespace firmgrid
