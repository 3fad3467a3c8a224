#include "history/generated_days.hpp"

#include <boost/math/special_functions/erf.hpp>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "base/input_limits.hpp"
#include "history/correlations.hpp"
#include "history/mixture_network.hpp"
#include "history/scenarios.hpp"

namespace firmgrid {
namespace {

/// Ranks among fewer days than this would tie each to the others.
constexpr int least_days_ranked = 400;
constexpr int matching_rounds = 3;

using Table = std::vector<std::vector<double>>;  ///< By day, then at series * steps + step.

/// Each day's place among the days at one input, from 0 to 1. Ties share theirs.
std::vector<double> places_at(const Table& days, int input) {
  std::vector<double> sorted;
  sorted.reserve(days.size());
  for (const auto& day : days) sorted.push_back(day[input]);
  std::vector<double> places = sorted;
  std::ranges::sort(sorted);
  for (double& place : places) {
    const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), place);
    place = static_cast<double>((first - sorted.begin()) + (last - sorted.begin())) /
            (2.0 * count(sorted));
  }
  return places;
}

/// A step at which all days agree, such as at night, takes the day's mean score at the others. So
/// the network settles how bright a day will be along with its other series.
Table normal_scores(const Table& days, int steps) {
  Table scores = days;
  for (int first = 0; first < count(days[0]); first += steps) {
    std::vector<int> idle;
    std::vector<double> sums(days.size());
    for (int input = first; input < first + steps; ++input) {
      const std::vector<double> places = places_at(days, input);
      if (std::ranges::count(places, places[0]) == count(places)) idle.push_back(input);
      for (int d = 0; d < count(days); ++d)
        sums[d] += scores[d][input] = -std::numbers::sqrt2 * boost::math::erfc_inv(2 * places[d]);
    }
    for (int d = 0; d < count(days); ++d) {
      for (const int input : idle) scores[d][input] = sums[d] / std::max(1, steps - count(idle));
    }
  }
  return scores;
}

/// The time of day and, for each series, its last score and its mean so far.
std::vector<double> features_at(const std::vector<double>& day, int step, int steps) {
  const double angle = 2 * std::numbers::pi * step / steps;
  std::vector<double> features{std::sin(angle), std::cos(angle), step == 0 ? 3.0 : 0.0};
  for (auto first = day.begin(); first != day.end(); first += steps) {
    features.push_back(step > 0 ? first[step - 1] : 0);
    features.push_back(std::accumulate(first, first + step, 0.0) / std::max(step, 1));
  }
  return features;
}

Table draw_scores(const Table& scores, int steps, int wanted, int seed) {
  const int series = count(scores[0]) / steps;
  std::vector<MixtureNetwork::Example> examples;
  for (const auto& day : scores) {
    for (int step = 0; step < steps; ++step) {
      MixtureNetwork::Example& example =
          examples.emplace_back(MixtureNetwork::Example{features_at(day, step, steps)});
      for (int s = 0; s < series; ++s) example.values.push_back(day[s * steps + step]);
    }
  }
  std::mt19937_64 random(seed);
  MixtureNetwork network(count(examples[0].features), series, random);
  network.train(examples, random);
  Table drawn(wanted, std::vector<double>(scores[0].size()));
  for (auto& day : drawn) {
    for (int step = 0; step < steps; ++step) {
      const std::vector<double> values = network.sample(features_at(day, step, steps), random);
      for (int s = 0; s < series; ++s) day[s * steps + step] = std::clamp(values[s], -4.0, 4.0);
    }
  }
  return drawn;
}

/// Gives each input the real days' distribution, keeping the order of the days drawn.
void take_levels(Table& drawn, const Table& real) {
  for (int input = 0; input < count(real[0]); ++input) {
    std::vector<double> levels;
    levels.reserve(real.size());
    for (const auto& day : real) levels.push_back(day[input]);
    std::ranges::sort(levels);
    const std::vector<double> places = places_at(drawn, input);
    for (int d = 0; d < count(drawn); ++d) {
      const double at = std::clamp(places[d] * count(levels) - 0.5, 0.0, count(levels) - 1.0);
      drawn[d][input] = std::lerp(levels[static_cast<int>(at)],
                                  levels[static_cast<int>(std::ceil(at))], at - std::floor(at));
    }
  }
}

}  // namespace

void check_generation_size(const Study& study, const Origin& origin) {
  const History& history = study.history;
  const std::int64_t values_a_day = std::int64_t{history.steps} * count(history.series);
  if (count(history.series) > most_series_learnt ||
      values_a_day * count(study.train) > most_values_learnt)
    fail(origin, "days.generated would learn from more than the limit of {} series or {} values",
         most_series_learnt, most_values_learnt);
  const int drawn = std::max(study.days_to_generate, least_days_ranked);
  if (values_a_day * (history.days + drawn) > most_series_values)
    fail(origin, "with the {} days that are drawn, the series pass the limit of {} values in all",
         drawn, most_series_values);
}

void generate_days(Study& study) {
  History& history = study.history;
  const int wanted = std::exchange(study.days_to_generate, 0);
  Table real;
  // The copies for each bus come last, and follow their series instead of being learnt.
  const auto learnt = std::ranges::count(history.series, none, &Series::copy_of) * history.steps;
  for (const Scenario& day : scenarios_of(history, study.train))
    real.emplace_back(day.inputs.begin(), day.inputs.begin() + learnt);
  Table drawn = draw_scores(normal_scores(real, history.steps), history.steps,
                            std::max(wanted, least_days_ranked), study.solver.seed);
  take_levels(drawn, real);
  for (int round = 0; round < matching_rounds; ++round) {
    match_correlations(drawn, real);
    take_levels(drawn, real);
  }
  for (Series& series : history.series)
    series.values.reserve(static_cast<std::size_t>(history.days + wanted) * history.steps);
  for (int d = 0; d < wanted; ++d) {
    for (int input = 0; input < count(real[0]); ++input)
      history.series[input / history.steps].values.push_back(drawn[d][input]);
    study.train.push_back(history.days++);
  }
  for (Series& series : history.series) {
    if (series.copy_of != none) series.values = history.series[series.copy_of].values;
  }
  history.generated = wanted;
}

}  // namespace firmgrid
