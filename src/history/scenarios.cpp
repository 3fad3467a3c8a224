#include "history/scenarios.hpp"

#include <algorithm>

#include "history/clock.hpp"

namespace firmgrid {
namespace {

/// Months since some January. A history without dates starts on the first day of a common year.
int month_number(const History& history, int day) {
  using namespace std::chrono;
  const local_seconds start = history.start.value_or(local_days(year(2001) / 1 / 1));
  const year_month_day date(floor<days>(start + history.step * history.steps * day));
  return 12 * static_cast<int>(date.year()) + static_cast<int>(static_cast<unsigned>(date.month()));
}

}  // namespace

std::string label(const History& history, const Scenario& scenario) {
  const std::string name = scenario.day != none ? day_label(history, scenario.day)
                           : scenario.cluster != none
                               ? fmt::format("cluster {}", scenario.cluster + 1)
                               : "the mean day";
  return scenario.distance > 0 ? "a deviation from " + name : name;
}

std::string key_of(const Scenario& scenario) {
  if (scenario.day != none) return std::to_string(scenario.day + 1);
  return scenario.cluster == none ? "mean" : fmt::format("cluster{}", scenario.cluster + 1);
}

Scenarios scenarios_of(const History& history, const DaySet& days) {
  Scenarios scenarios;
  Calendar calendar;
  const bool weighted =
      std::ranges::all_of(days, [&](int day) { return history.weight_of(day) > 0; });
  const auto weight_of = [&](int day) { return weighted ? history.weight_of(day) : 1; };
  double total = 0;
  for (const int day : days) total += weight_of(day);
  for (const int day : days) {
    if (!scenarios.empty() &&
        month_number(history, day) != month_number(history, scenarios.back().day))
      ++calendar.month;
    calendar.day = count(scenarios);
    calendar.successor = (calendar.day + 1) % count(days);
    Scenario& scenario = scenarios.emplace_back(
        Scenario{.day = day, .weight = weight_of(day) / total, .calendar = calendar});
    for (const Series& series : history.series) {
      const auto first = series.values.begin() + static_cast<std::ptrdiff_t>(day) * history.steps;
      scenario.inputs.insert(scenario.inputs.end(), first, first + history.steps);
    }
  }
  return scenarios;
}

Scenario mean_of(const Scenarios& scenarios) {
  Scenario mean{.inputs = std::vector<double>(scenarios[0].inputs.size())};
  for (const Scenario& scenario : scenarios) {
    for (int i = 0; i < count(mean.inputs); ++i) {
      mean.inputs[i] += scenario.weight * scenario.inputs[i];
    }
  }
  return mean;
}

DayDistance::DayDistance(const Scenarios& scenarios, int steps) {
  for (int first = 0; first < count(scenarios[0].inputs); first += steps) {
    double low = infinity;
    double high = -infinity;
    for (const Scenario& scenario : scenarios) {
      const auto begin = scenario.inputs.begin() + first;
      const auto [least, most] = std::minmax_element(begin, begin + steps);
      low = std::min(low, *least);
      high = std::max(high, *most);
    }
    weights_.insert(weights_.end(), steps, high > low ? 1 / ((high - low) * (high - low)) : 0);
  }
}

DayDistance::DayDistance(const Scenarios& scenarios, const History& history)
    : DayDistance(scenarios, history.steps) {
  for (int i = 0; i < count(weights_); ++i) {
    if (history.series[i / history.steps].copy_of != none) weights_[i] = 0;
  }
}

double DayDistance::operator()(const std::vector<double>& a, const std::vector<double>& b) const {
  double sum = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    sum += weights_[i] * (a[i] - b[i]) * (a[i] - b[i]);
  }
  return sum;
}

}  // namespace firmgrid
