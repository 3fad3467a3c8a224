#include "methods/bayesian/simulated_limits.hpp"

#include <algorithm>
#include <cmath>

#include "assess/diagnosis.hpp"
#include "assess/replay.hpp"
#include "operation/assets/asset_type.hpp"
#include "planning/planner.hpp"

namespace firmgrid {
namespace {

/// Of a figure's usual size: what a limit of 0 is taken to allow, to measure an excess against.
constexpr double least_allowance = 0.01;

double dirtiest_rate(const Study& study) {
  return std::ranges::max(outlines_of(study), {}, &AssetOutline::emission_rate).emission_rate;
}

double usual_size(LimitName name, const Study& study, const Scale& scale) {
  if (name == LimitName::operating_cost) return scale.money * hours_per_year;
  if (name == LimitName::stress_shed) return scale.power * study.history.period_hours();
  return name == LimitName::emissions ? dirtiest_rate(study) * scale.power * hours_per_year : 1;
}

}  // namespace

bool rules_out_plans(const Study& study) {
  return study.limits.bear_on_operation() ||
         std::ranges::any_of(study.generators, [](auto& unit) { return unit.min_share > 0; });
}

// A check allows the same rounding as `broken_limits`. A search allows only what the dispatch
// itself may leave: a mixture's leeway over the year, or a row's tolerance on each day.
LimitReading SimulatedLimits::reading(LimitName name, double value, double rounding) const {
  const Study& study = *dispatcher_.study;
  const double limit = study.limits[name].value;
  const bool least = name == LimitName::renewable_share;
  const double leeway = use_ == Use::check ? rounding + 1e-5 * std::abs(least ? value : limit)
                                           : rounding * (study.limits.each_day ? 0.05 : 0.4);
  const double beyond = (least ? limit - value : value - limit) - leeway - 1e-12;
  const double allowed =
      std::max(least ? 1 - limit : std::abs(limit),
               least_allowance * usual_size(name, study, dispatcher_.program.scale));
  return {name, value, std::max(beyond, 0.0) / allowed};
}

LimitReading SimulatedLimits::read_sums(LimitName name, const Energies& day) const {
  const Study& study = *dispatcher_.study;
  const double energy = noticeable * dispatcher_.program.scale.power;
  if (name == LimitName::unserved_share)
    return reading(name, day.unserved_share(), energy / std::max(day.demand, 1e-300));
  if (name == LimitName::renewable_share)
    return reading(name, day.renewable_share(), energy / std::max(day.served(), 1e-300));
  const double year = study.history.days_per_year();
  return reading(name, year * day.emissions, year * dirtiest_rate(study) * energy);
}

LimitReading SimulatedLimits::read_quota(LimitName name, const Scenarios& days,
                                         const Simulation& simulation) const {
  if (simulation.days.empty()) return reading(name, simulation.reported.at(name), 0);
  if (dispatcher_.study->limits.each_day) {
    std::vector<LimitReading> by_day;
    by_day.reserve(days.size());
    for (const Energies& day : simulation.days) by_day.push_back(read_sums(name, day));
    return std::ranges::max(by_day, {}, [&](const LimitReading& one) {
      return std::pair(one.excess, name == LimitName::renewable_share ? -one.value : one.value);
    });
  }
  Energies mean;
  for (int d = 0; d < count(days); ++d) mean.add(days[d].weight, simulation.days[d]);
  return read_sums(name, mean);
}

double SimulatedLimits::stress_shed(const Sizes& sizes) {
  const Study& study = *dispatcher_.study;
  if (!stress_workers_) {
    stress_program_ = write_stress_day(study, dispatcher_.program.scale);
    stress_workers_ = std::make_unique<Workers>(stress_program_, study.solver.threads);
  }
  double mean = 0;
  for (const DayRun& run :
       replay(study, *stress_workers_, sizes, scenarios_of(study.history, study.stress)))
    mean += run.day.weight * run.shed_energy;
  return mean;
}

std::vector<LimitReading> SimulatedLimits::read(const Sizes& sizes, const Scenarios& days,
                                                const Simulation& simulation) {
  const Study& study = *dispatcher_.study;
  const Scale& scale = dispatcher_.program.scale;
  std::vector<LimitReading> readings;
  if (study.limits[LimitName::operating_cost].is_set()) {
    readings.push_back(reading(LimitName::operating_cost, simulation.cost - simulation.investment,
                               noticeable * money_a_year(study, scale)));
  }
  if (study.limits[LimitName::stress_shed].is_set())
    readings.push_back(
        reading(LimitName::stress_shed, stress_shed(sizes), noticeable * scale.power));
  for (const LimitName name : quota_names) {
    if (study.limits[name].is_set()) readings.push_back(read_quota(name, days, simulation));
  }
  return readings;
}

double SimulatedLimits::excess(const Sizes& sizes, const Scenarios& days,
                               const Simulation& simulation) {
  double sum = simulation.violated_share / least_allowance;
  for (const LimitReading& limit : read(sizes, days, simulation)) sum += limit.excess;
  // Far from the limits, the logarithm keeps a cliff out of the process that is fitted.
  return std::log1p(sum);
}

}  // namespace firmgrid
