#include "assess/store_guide.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

constexpr double season_hours = 15 * 24;
/// Energy is worth this share more below the planned level, and less above it. On the plan's own
/// days that only breaks ties.
constexpr double own_spread = 0.02;
constexpr double seasonal_spread = 0.2;

/// Among `trained`.
std::vector<int> days_like(const History& history, const std::vector<DayRun>& trained, int day) {
  const auto own =
      std::ranges::lower_bound(trained, day, {}, [](auto& run) { return run.day.day; });
  if (own != trained.end() && own->day.day == day) return {static_cast<int>(own - trained.begin())};
  std::vector<int> like;
  for (const double reach : {season_hours, infinity}) {
    for (int d = 0; d < count(trained); ++d) {
      const double apart = (trained[d].day.day - day) * history.period_hours();
      if (std::abs(std::remainder(apart, hours_per_year)) <= reach) like.push_back(d);
    }
    if (!like.empty()) break;
  }
  return like;
}

}  // namespace

StoreGuide guide_for(const History& history, const DayProgram& program,
                     const std::vector<DayRun>& trained, const Scenarios& days) {
  StoreGuide guide(program.stores.size());
  if (trained.empty() || trained[0].store_values.empty()) return guide;
  const int width = count(trained[0].table) / program.steps;
  for (const Scenario& day : days) {
    const std::vector<int> like = days_like(history, trained, day.day);
    const double spread = trained[like[0]].day.day == day.day ? own_spread : seasonal_spread;
    for (int s = 0, carry = 0; s < count(program.stores); ++s) {
      if (!program.stores[s].carries_over) continue;
      const int column = dispatch_column(program, program.stores[s].level);
      double value = 0;
      for (const int d : like) value += trained[(d + 1) % trained.size()].store_values[carry];
      value /= count(like) * program.scale.price();
      for (int step = 0; step < program.steps; ++step) {
        double level = 0;
        for (const int d : like) level += trained[d].table[step * width + column];
        guide[s].push_back({level / (count(like) * program.scale.power),
                            value + spread * std::abs(value), value - spread * std::abs(value)});
      }
      ++carry;
    }
  }
  return guide;
}

}  // namespace firmgrid
