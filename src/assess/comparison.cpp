#include "assess/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "solve/risk.hpp"

namespace firmgrid {
namespace {

constexpr int resamples = 1000;
constexpr int longest_block = 14;
constexpr double bad_tail = 0.05;

using Picks = std::vector<int>;

/// The circular block bootstrap (Politis and Romano, 1992). The first is the days themselves.
std::vector<Picks> resample(int days, int seed) {
  const int block = std::clamp(static_cast<int>(std::sqrt(days / 2.0)), 1, longest_block);
  std::mt19937_64 random(seed);
  std::vector<Picks> all(resamples + 1, Picks(days));
  std::iota(all[0].begin(), all[0].end(), 0);
  for (Picks& picks : std::span(all).subspan(1)) {
    for (int i = 0; i < days; ++i)
      picks[i] = static_cast<int>((i % block == 0 ? random() : picks[i - 1] + 1) % days);
  }
  return all;
}

/// A day that is drawn keeps its weight.
Estimate estimate_of(const std::vector<double>& by_day, const std::vector<double>& day_weights,
                     const Risk& risk, double factor, const std::vector<Picks>& all) {
  std::vector<double> weights(by_day.size());
  std::vector<double> picked(by_day.size());
  std::vector<double> values;
  for (const Picks& picks : all) {
    double total = 0;
    for (const int day : picks) total += day_weights[day];
    for (int i = 0; i < count(picks); ++i) {
      picked[i] = by_day[picks[i]];
      weights[i] = day_weights[picks[i]] / total;
    }
    values.push_back(factor * risk.of(picked, weights));
  }
  std::sort(values.begin() + 1, values.end());
  return {values[0], values[resamples / 40], values[resamples + 1 - resamples / 40]};
}

std::vector<double> column_of(const Contender& contender, double UnseenDay::*figure) {
  std::vector<double> values;
  values.reserve(contender.days.size());
  for (const UnseenDay& day : contender.days) values.push_back(day.*figure);
  return values;
}

}  // namespace

void estimate_all(ComparisonTable& table) {
  const double year = table.study->history.days_per_year();
  const std::vector<Picks> picks =
      resample(count(table.contenders[0].days), table.study->solver.seed);
  std::vector<double> weights;
  for (const UnseenDay& day : table.contenders[0].days)
    weights.push_back(table.study->history.weight_of(day.day));
  for (Contender& contender : table.contenders) {
    const std::vector<double> costs = column_of(contender, &UnseenDay::cost);
    contender.realised = estimate_of(costs, weights, Risk(), year, picks);
    contender.tail = estimate_of(costs, weights, {1, bad_tail}, 1, picks);
    contender.shed =
        estimate_of(column_of(contender, &UnseenDay::shed), weights, Risk(), year, picks);
  }
  const auto best = std::ranges::min_element(
      table.contenders, {}, [](const Contender& one) { return one.realised.value; });
  for (Contender& contender : table.contenders) {
    std::vector<double> more = column_of(contender, &UnseenDay::cost);
    for (int d = 0; d < count(more); ++d) more[d] -= best->days[d].cost;
    contender.regret = estimate_of(more, weights, Risk(), year, picks);
  }
}

}  // namespace firmgrid
