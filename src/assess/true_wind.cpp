#include "assess/true_wind.hpp"

#include <algorithm>

#include "operation/wake/envelope.hpp"
#include "operation/wake/jensen.hpp"

namespace firmgrid {
namespace {

double built_capacity(const Outcome& outcome, const Renewable& plant) {
  const auto built = std::ranges::find(outcome.plan, plant.name, [&](const BuiltSize& one) {
    return outcome.owners[one.size.owner].name;
  });
  return plant.capacity + (built == outcome.plan.end() ? 0 : built->amount);
}

bool is_described(const Renewable& plant) { return plant.wake && plant.wake->farm; }

}  // namespace

std::shared_ptr<const Study> with_true_wind(const Outcome& outcome) {
  if (std::ranges::none_of(outcome.study->renewables, is_described)) return outcome.study;
  Study study = *outcome.study;
  for (Renewable& plant : study.renewables) {
    if (!plant.wake || !plant.wake->farm) continue;
    const Farm farm = *plant.wake->farm;
    const double capacity = built_capacity(outcome, plant);
    Series output{plant.name + " output", study.history.series[plant.profile].values};
    for (double& value : output.values)
      value = capacity > 0 ? farm_output(farm, capacity, value) / capacity : 0;
    plant.profile = count(study.history.series);
    plant.wake.reset();
    study.history.series.push_back(std::move(output));
  }
  return std::make_shared<Study>(std::move(study));
}

std::vector<WakeReport> wake_reports(const Outcome& outcome) {
  const Study& study = *outcome.study;
  const History& history = study.history;
  double total = 0;
  for (const int day : study.train) total += history.weight_of(day);
  std::vector<WakeReport> reports;
  for (const Renewable& plant : study.renewables) {
    if (!plant.wake) continue;
    const Wake& wake = *plant.wake;
    WakeReport& report =
        reports.emplace_back(WakeReport{plant.name, wake, built_capacity(outcome, plant)});
    for (const int day : study.train) {
      const double hours = hours_per_year * history.weight_of(day) / (total * history.steps);
      for (int step = 0; step < history.steps; ++step) {
        const double resource = history.series[plant.profile].values[day * history.steps + step];
        report.unshaded += hours * report.capacity * std::min(resource, 1.0);
        report.envelope += hours * envelope_output(wake.facets, report.capacity, resource);
        if (wake.farm)
          report.simulated += hours * farm_output(*wake.farm, report.capacity, resource);
      }
    }
  }
  return reports;
}

}  // namespace firmgrid
