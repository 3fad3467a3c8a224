#include "history/representatives.hpp"

#include <algorithm>

#include "history/clustering.hpp"
#include "history/net_load.hpp"

namespace firmgrid {
namespace {

std::vector<int> extreme_days(const Study& study, const Scenarios& days) {
  const int peak = day_of_peak_demand(study, days);
  const int net = by_net_load(study, days)[0];
  return net == peak ? std::vector{peak} : std::vector{peak, net};
}

}  // namespace

Scenarios representatives(const Study& study, const Scenarios& days) {
  const Reduction reduction = study.reduction.value_or(Reduction{count(days)});
  if (reduction.days == count(days)) return days;
  std::vector<int> kept = reduction.keep_extremes ? extreme_days(study, days) : std::vector<int>();
  // At least one day must stand for the rest.
  kept.resize(std::min(count(kept), reduction.days - 1));
  Scenarios rest;
  for (int d = 0; d < count(days); ++d) {
    if (std::ranges::count(kept, d) == 0) rest.push_back(days[d]);
  }
  Scenarios result =
      cluster_days(rest, DayDistance(days, study.history), reduction.days - count(kept),
                   reduction.clustering, study.solver.seed);
  for (const int d : kept) result.push_back(days[d]);
  for (int k = 0; k < count(result); ++k) {
    Scenario& day = result[k];
    if (day.stands_for.empty()) day.stands_for = {day.calendar.day};
    day.calendar = {.day = k, .successor = k};
  }
  return result;
}

}  // namespace firmgrid
