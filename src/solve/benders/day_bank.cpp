#include "solve/benders/day_bank.hpp"

#include <atomic>

namespace firmgrid {

DayBank::DayBank(const Problem& problem, Workers& workers, Measure measure)
    : problem_(problem),
      workers_(workers),
      measure_(measure),
      cuts_(problem.days.size()),
      memories_(problem.days.size()) {}

void DayBank::start_like(int day, int other) {
  if (memories_[day].rows.empty()) memories_[day] = memories_[other];
}

std::optional<Pass> DayBank::price(const Sample& sample, const Sizes& point, double accuracy,
                                   const std::function<bool()>& abandon) {
  std::vector<double> costs(sample.days.size());
  std::atomic<bool> abandoned = false;
  std::atomic<bool> feasible = true;
  workers_.run(count(sample.days), [&](int task, DaySolver& solver) {
    if (abandoned || abandon()) {
      abandoned = true;
      return;
    }
    const int day = sample.days[task];
    const Inputs& inputs = problem_.days[day].inputs;
    DayPrice price = measure_ == Measure::cost
                         ? solver.price(point, inputs, memories_[day], accuracy)
                         : solver.price_shortfall(point, inputs, memories_[day]);
    costs[task] = price.shortfall ? price.cut.at(point) : price.cost;
    cuts_[day].cost.add(std::move(price.cut), point);
    if (price.shortfall) {
      feasible = false;
      cuts_[day].shortfall.add(std::move(*price.shortfall), point);
    }
  });
  if (abandoned) return std::nullopt;
  return Pass{feasible, problem_.first_stage.cost(point) + problem_.risk.of(costs, sample.weights)};
}

}  // namespace firmgrid
