#include "solve/benders/samples.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "solve/side_constraint.hpp"

namespace firmgrid {
namespace {

constexpr int growth = 5;
constexpr int smallest_sample = 4;
/// Choosing a sample takes its size times the days, so this keeps that linear in the days.
constexpr int largest_sample = 256;

/// Two picks in three are spread evenly through the history, by the golden ratio, which falls into
/// step with no week or season. The third is the day least like any so far, since the odd days
/// decide the firm capacity.
class Sampler {
 public:
  Sampler(const Scenarios& days, int steps)
      : days_(days), distance_(days, steps), gaps_(days.size(), infinity), nearest_(days.size()) {}

  Stage grow_to(int size) {
    while (count(chosen_) < size) add(chosen_.size() % 3 == 2 ? oddest_day() : spread_day());
    Stage stage{{chosen_}, nearest_};
    std::ranges::sort(stage.sample.days);
    std::vector<double> weights(days_.size());
    for (int d = 0; d < count(days_); ++d) weights[nearest_[d]] += days_[d].weight;
    for (const int day : stage.sample.days) stage.sample.weights.push_back(weights[day]);
    return stage;
  }

 private:
  static constexpr double taken = -1;

  [[nodiscard]] int oddest_day() const {
    return static_cast<int>(std::ranges::max_element(gaps_) - gaps_.begin());
  }

  int spread_day() {
    while (true) {
      position_ = std::fmod(position_ + std::numbers::phi, 1);
      const int day = static_cast<int>(position_ * count(days_));
      if (gaps_[day] != taken) return day;
    }
  }

  void add(int day) {
    chosen_.push_back(day);
    for (int d = 0; d < count(days_); ++d) {
      const double gap = d == day ? taken : distance_(days_[d].inputs, days_[day].inputs);
      if (gap >= gaps_[d]) continue;
      gaps_[d] = gap;
      nearest_[d] = day;
    }
  }

  const Scenarios& days_;
  DayDistance distance_;
  std::vector<double> gaps_;  ///< From each day to the nearest chosen one.
  std::vector<int> nearest_;
  std::vector<int> chosen_;
  double position_ = 0;
};

}  // namespace

std::vector<Stage> growing_samples(const Problem& problem) {
  // A sample would leave the links of the other days without a cost.
  if (problem.first_stage.has_links()) return {};
  const Scenarios& days = problem.days;
  const int steps = problem.program.steps;
  std::vector<int> sizes;
  for (int size = std::min(count(days) / growth, largest_sample); size >= smallest_sample;
       size /= growth) {
    sizes.insert(sizes.begin(), size);
  }
  Sampler sampler(days, steps);
  std::vector<Stage> stages;
  stages.reserve(sizes.size());
  for (const int size : sizes) stages.push_back(sampler.grow_to(size));
  for (const auto& side : problem.side_constraints) {
    const int all = count(side->problem.days);
    Sampler of_side(side->problem.days, steps);
    for (Stage& stage : stages) {
      stage.side_constraints.push_back(of_side.grow_to(
          std::min(all, std::max(smallest_sample, all * count(stage.sample.days) / count(days)))));
      stage.sample.side_constraints.push_back(stage.side_constraints.back().sample);
    }
  }
  return stages;
}

Sample whole_sample(const Problem& problem) {
  const Scenarios& days = problem.days;
  Sample all;
  for (int d = 0; d < count(days); ++d) {
    all.days.push_back(d);
    all.weights.push_back(days[d].weight);
  }
  for (const auto& side : problem.side_constraints)
    all.side_constraints.push_back(whole_sample(side->problem));
  return all;
}

}  // namespace firmgrid
