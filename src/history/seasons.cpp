#include "history/seasons.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// A day stands for the season this far before and after it.
constexpr double season_reach_hours = 7 * 24;

}  // namespace

double unseen_share(const History& history, const DaySet& days) {
  if (days.empty()) return 1;
  if (!history.weights.empty()) return 0;  // The case says how they stand for the whole year.
  const double period = history.period_hours();
  std::vector<double> starts;
  starts.reserve(days.size() + 1);
  for (const int day : days) starts.push_back(std::fmod(day * period, hours_per_year));
  std::ranges::sort(starts);
  starts.push_back(starts[0] + hours_per_year);
  double unseen = 0;
  for (int i = 1; i < count(starts); ++i)
    unseen += std::max(0.0, starts[i] - starts[i - 1] - period - 2 * season_reach_hours);
  return unseen / hours_per_year;
}

}  // namespace firmgrid
