#include "solve/benders/samples.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace firmgrid {
namespace {

const int growth = getenv("GR") ? atoi(getenv("GR")) : 6;
const int smallest_sample = getenv("SM") ? atoi(getenv("SM")) : 4;
constexpr int largest_sample = 256;

}  // namespace

std::vector<Stage> growing_samples(const Scenarios& days, int steps) {
  std::vector<int> sizes;
  for (int size = std::min(count(days) / growth, largest_sample); size >= smallest_sample;
       size /= growth) {
    sizes.insert(sizes.begin(), size);
  }
  const DayDistance distance(days, steps);
  std::vector<double> gaps(days.size(), infinity);
  std::vector<int> nearest(days.size());
  std::vector<int> chosen;
  std::vector<Stage> stages;
  const int mode = getenv("MODE") ? atoi(getenv("MODE")) : 0;
  int k = 0;
  for (const int size : sizes) {
    while (count(chosen) < size) {
      int pick = static_cast<int>(std::ranges::max_element(gaps) - gaps.begin());
      if (mode == 0 || mode == 3 || (mode == 2 && chosen.size() % 3 != 2)) {
        do pick = static_cast<int>(std::fmod(0.5 + k++ * 0.6180339887498949, 1) * count(days));
        while (std::ranges::count(chosen, pick));
      }
      chosen.push_back(pick);
      for (int d = 0; d < count(days); ++d) {
        const double gap = d == pick ? -1 : distance(days[d].inputs, days[pick].inputs);
        if (gap < gaps[d]) gaps[d] = gap, nearest[d] = pick;
      }
    }
    Stage& stage = stages.emplace_back(Stage{{chosen}, nearest});
    std::ranges::sort(stage.sample.days);
    std::vector<double> mass(days.size());
    for (int d = 0; d < count(days); ++d) mass[nearest[d]] += days[d].weight;
    for (const int d : stage.sample.days) stage.sample.weights.push_back(mode == 3 ? 1.0 / size : mass[d]);
  }
  Stage& all = stages.emplace_back();
  for (int d = 0; d < count(days); ++d) {
    all.sample.days.push_back(d);
    all.sample.weights.push_back(days[d].weight);
    all.nearest.push_back(d);
  }
  return stages;
}

}  // namespace firmgrid
