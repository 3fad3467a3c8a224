#include "assess/outage.hpp"

#include <algorithm>
#include <cmath>

#include "assess/diagnosis.hpp"

namespace firmgrid {
namespace {

constexpr double week_hours = 168;

/// A store of the plan, in the case's units.
struct Reserve {
  const Store* store = nullptr;
  double most_charge = 0;
  double power = 0;
  double least = 0;
  double most = 0;
  double level = 0;
};

std::vector<Reserve> reserves_of(const DayProgram& program, const Sizes& sizes) {
  const auto bound = [&](QuantityId quantity, Affine Variable::*side) {
    return program.scale.power *
           (program.variables[program.variable(quantity, 0)].*side).at(sizes, {});
  };
  std::vector<Reserve> reserves;
  reserves.reserve(program.stores.size());
  for (const Store& store : program.stores) {
    if (store.is_demand) {
      reserves.push_back({&store});  // Such a load counts as if it could not move.
      continue;
    }
    reserves.push_back(
        {&store, bound(store.charge, &Variable::upper), bound(store.discharge, &Variable::upper),
         bound(store.level, &Variable::lower), bound(store.level, &Variable::upper)});
  }
  return reserves;
}

/// What the site's own plants could give at each step, less the critical load.
std::vector<double> surpluses(const Study& study, const DayProgram& program, const Sizes& sizes,
                              const Scenarios& days) {
  std::vector<double> surplus;
  for (const Scenario& day : days) {
    for (int step = 0; step < program.steps; ++step) {
      double sum = 0;
      for (int i = 0; i < count(study.loads); ++i) {
        const Withdrawal& load = program.withdrawals[i];
        const double share = study.loads[i].critical_share.value_or(study.checks.critical_share);
        sum -= (load.active > 0 ? share : 1) * load.active *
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
double exchange_with(std::vector<Reserve>& reserves, double surplus) {
  std::ranges::sort(reserves, {}, [&](const Reserve& one) {
    return std::copysign((one.level - one.least) / std::max(one.power, 1e-300), surplus);
  });
  for (Reserve& one : reserves) {
    const Store& store = *one.store;
    one.level *= store.kept;
    const double taken =
        std::clamp(surplus, -std::clamp((one.level - one.least) / store.drain, 0.0, one.power),
                   std::clamp((one.most - one.level) / store.gain, 0.0, one.most_charge));
    one.level += taken * (taken > 0 ? store.gain : store.drain);
    surplus -= taken;
  }
  return surplus;
}

}  // namespace

double Outage::share_surviving(double duration) const {
  double surviving = 0;
  double all = 0;
  for (int start = 0; start < count(hours); ++start) {
    all += weights[start];
    if (hours[start] >= duration - 1e-9) surviving += weights[start];
  }
  return surviving / all;
}

double Outage::median_hours() const {
  std::vector<double> sorted = hours;
  std::ranges::sort(sorted);
  return *std::prev(std::ranges::partition_point(
      sorted, [&](double duration) { return share_surviving(duration) >= 0.5; }));
}

Outage survive_outages(const Study& study, const DayProgram& program, const Sizes& sizes,
                       const Scenarios& days, const TimeOrder& order) {
  const std::vector<double> surplus = surpluses(study, program, sizes, days);
  const std::vector<Reserve> fleet = reserves_of(program, sizes);
  const int horizon = static_cast<int>(std::ceil(week_hours / program.step_hours));
  Outage outage{horizon * program.step_hours};
  std::vector<Reserve> stores;
  for (int start = 0; start < count(surplus); ++start) {
    stores = fleet;
    for (int s = 0; s < count(stores); ++s) stores[s].level = order.levels[s][start];
    int steps = 0;
    while (steps < horizon && exchange_with(stores, surplus[(start + steps) % surplus.size()]) >
                                  -noticeable * program.scale.power)
      ++steps;
    outage.hours.push_back(steps * program.step_hours);
    outage.weights.push_back(study.history.weight_of(days[start / program.steps].day));
  }
  return outage;
}

}  // namespace firmgrid
