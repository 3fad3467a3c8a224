#include "solve/benders/day_bank.hpp"

#include <algorithm>
#include <atomic>

namespace firmgrid {
namespace {

/// Cuts by step make the most of a few days. Many days are a fine enough model without them.
constexpr int most_parts = 4096;

}  // namespace

DayBank::DayBank(const Problem& problem, Workers& workers, Pricer pricer, Cuts cuts)
    : problem_(problem),
      workers_(workers),
      pricer_(std::move(pricer)),
      cuts_(problem.days.size()),
      memories_(problem.days.size()) {
  const int parts = cuts == Cuts::by_step ? problem.program.parts() : 1;
  for (DayCuts& day : cuts_) day.parts.resize(parts * count(cuts_) <= most_parts ? parts : 1);
}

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
    DayPrice price = pricer_
                         ? pricer_({day, point, accuracy, solver, memories_[day]})
                         : solver.price(point, problem_.days[day].inputs, memories_[day], accuracy);
    Cut whole = sum_of(price.cuts);
    costs[task] = price.shortfall ? whole.at(point) : price.cost();
    std::vector<CutPool>& pools = cuts_[day].parts;
    if (pools.size() == 1) price.cuts = {std::move(whole)};
    for (int part = 0; part < count(pools); ++part)
      pools[part].add(std::move(price.cuts[part]), point);
    // A pricer that only searches may have missed what its earlier cuts show.
    double model = 0;
    for (const CutPool& pool : pools) model += pool.highest(point).value;
    if (pricer_) costs[task] = std::max(costs[task], model);
    if (price.shortfall) {
      feasible = false;
      cuts_[day].shortfall.add(std::move(*price.shortfall), point);
    }
  });
  if (abandoned) return std::nullopt;
  return Pass{feasible, problem_.first_stage.cost(point) + problem_.risk.of(costs, sample.weights)};
}

}  // namespace firmgrid
