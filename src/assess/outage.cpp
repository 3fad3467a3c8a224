#include "assess/outage.hpp"

#include <algorithm>
#include <cmath>

#include "assess/diagnosis.hpp"

namespace firmgrid {
namespace {

constexpr double week_hours = 168;

struct Store {
  const Storage* terms = nullptr;
  double power = 0;
  double least = 0;
  double most = 0;
  double kept = 1;  ///< Over a step.
  double level = 0;
};

std::vector<Store> stores_of(const Study& study, const DayProgram& program, const Sizes& sizes) {
  std::vector<Store> stores;
  const double unit = program.scale.power;
  for (int q = 0; q < count(program.quantities); ++q) {
    if (program.quantities[q].role != Role::level) continue;
    const Storage& terms = study.storages[stores.size()];
    const Variable& level = program.variables[q * program.steps];
    const Variable& discharge = program.variables[(q - 1) * program.steps];
    stores.push_back({&terms, unit * discharge.upper.at(sizes, {}),
                      unit * level.lower.at(sizes, {}), unit * level.upper.at(sizes, {}),
                      std::pow(1 - terms.self_discharge, program.step_hours)});
  }
  return stores;
}

/// What the site's own plants could give at each step, less the critical load.
std::vector<double> surpluses(const Study& study, const DayProgram& program, const Sizes& sizes,
                              const Scenarios& days) {
  std::vector<double> surplus;
  for (const Scenario& day : days) {
    for (int step = 0; step < program.steps; ++step) {
      double sum = 0;
      for (const Withdrawal& load : program.withdrawals) {
        sum -= (load.active > 0 ? study.checks.critical_share : 1) * load.active *
               (load.series == none ? 1 : day.inputs[load.series * program.steps + step]);
      }
      for (int q = 0; q < count(program.quantities); ++q) {
        if (program.quantities[q].role == Role::output)
          sum += program.variables[q * program.steps + step].upper_at(sizes, day.inputs);
      }
      surplus.push_back(sum * program.scale.power);
    }
  }
  return surplus;
}

/// Returns what is left of the surplus, or of the deficit. The fullest store is drawn on first, and
/// the emptiest charged first, which keeps the most power to hand.
double exchange_with(std::vector<Store>& stores, double surplus, double hours) {
  std::ranges::sort(stores, {}, [&](const Store& store) {
    return std::copysign((store.level - store.least) / std::max(store.power, 1e-300), surplus);
  });
  for (Store& store : stores) {
    store.level *= store.kept;
    const double charging = hours * store.terms->charge_efficiency;
    const double draining = hours / store.terms->discharge_efficiency;
    const double taken =
        std::clamp(surplus, -std::clamp((store.level - store.least) / draining, 0.0, store.power),
                   std::clamp((store.most - store.level) / charging, 0.0, store.power));
    store.level += taken * (taken > 0 ? charging : draining);
    surplus -= taken;
  }
  return surplus;
}

}  // namespace

double Outage::share_surviving(double duration) const {
  return static_cast<double>(std::ranges::count_if(
             hours, [&](double survived) { return survived >= duration - 1e-9; })) /
         count(hours);
}

Outage survive_outages(const Study& study, const DayProgram& program, const Sizes& sizes,
                       const Scenarios& days, const TimeOrder& order) {
  const std::vector<double> surplus = surpluses(study, program, sizes, days);
  const std::vector<Store> fleet = stores_of(study, program, sizes);
  const int horizon = static_cast<int>(std::ceil(week_hours / program.step_hours));
  Outage outage{horizon * program.step_hours};
  std::vector<Store> stores;
  for (int start = 0; start < count(surplus); ++start) {
    stores = fleet;
    for (int s = 0; s < count(stores); ++s) stores[s].level = order.levels[s][start];
    int steps = 0;
    while (steps < horizon && exchange_with(stores, surplus[(start + steps) % surplus.size()],
                                            program.step_hours) > -noticeable * program.scale.power)
      ++steps;
    outage.hours.push_back(steps * program.step_hours);
  }
  return outage;
}

}  // namespace firmgrid
