#include "solve/benders/day_bank.hpp"

#include <algorithm>
#include <atomic>

#include "solve/side.hpp"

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
  for (const auto& side : problem.sides) sides_.emplace_back(side->problem, side->workers);
}

void DayBank::start_like(const Sample& next, const Stage& solved) {
  for (const int day : next.days) {
    if (memories_[day].rows.empty()) memories_[day] = memories_[solved.nearest[day]];
  }
  for (int i = 0; i < count(sides_); ++i) sides_[i].start_like(next.sides[i], solved.sides[i]);
}

std::optional<DayBank::Priced> DayBank::price_own_days(const Sample& sample, const Sizes& point,
                                                       double accuracy,
                                                       const std::function<bool()>& abandon) {
  std::vector<double> costs(sample.days.size());
  std::atomic<int> priced = 0;
  std::atomic<bool> feasible = true;
  const auto keep = [&](int task, DayPrice price) {
    ++priced;
    const int day = sample.days[task];
    Cut whole = sum_of(price.cuts);
    costs[task] = price.shortfall ? whole.at(point) : price.cost();
    std::vector<CutPool>& pools = cuts_[day].parts;
    if (pools.size() == 1) price.cuts = {std::move(whole)};
    for (int part = 0; part < count(pools); ++part)
      pools[part].add(std::move(price.cuts[part]), point);
    // A pricer that only searches may have missed what its earlier cuts show.
    double model = 0;
    for (const CutPool& pool : pools) model += pool.highest(point).value;
    if (pricer_.price) costs[task] = std::max(costs[task], model);
    if (price.shortfall) {
      feasible = false;
      cuts_[day].shortfall.add(std::move(*price.shortfall), point);
    }
  };
  const DayPass pass{sample.days, point, accuracy, memories_, keep, abandon};
  pricer_.price ? pricer_.price(pass) : price_days(workers_, problem_.days, pass);
  if (priced < count(sample.days)) return std::nullopt;
  return Priced{feasible, problem_.risk.of(costs, sample.weights)};
}

std::optional<Pass> DayBank::price(const Sample& sample, const Sizes& point, double accuracy,
                                   double to_beat, const std::function<bool()>& abandon) {
  const auto own = price_own_days(sample, point, accuracy, abandon);
  if (!own) return std::nullopt;
  Pass pass{own->served,
            problem_.objective(point, own->risk),
            {problem_.measure.excess(point, own->risk)}};
  if (!sides_.empty() && (pass.objective >= to_beat || (!own->served && std::isfinite(to_beat)))) {
    pass.feasible = false;
    pass.excesses.resize(1 + sides_.size());
    return pass;
  }
  for (int i = 0; i < count(sides_); ++i) {
    DayBank& side = sides_[i];
    const auto priced = side.price_own_days(sample.sides[i], point, accuracy, abandon);
    if (!priced) return std::nullopt;
    pass.feasible &= priced->served;
    pass.excesses.push_back(side.problem_.measure.excess(point, priced->risk));
  }
  pass.feasible &= std::ranges::max(pass.excesses) == 0;
  return pass;
}

bool DayBank::is_unused() const {
  return std::ranges::all_of(cuts_, [](const DayCuts& day) { return day.parts[0].cuts().empty(); });
}

void DayBank::resume(Carryover known) {
  if (known.cuts.empty()) return;
  cuts_ = std::move(known.cuts);
  memories_ = std::move(known.memories);
  for (int i = 0; i < std::min(count(sides_), count(known.sides)); ++i)
    sides_[i].resume(std::move(known.sides[i]));
}

Carryover DayBank::release() {
  Carryover known{std::move(cuts_), std::move(memories_)};
  for (DayBank& side : sides_) known.sides.push_back(side.release());
  return known;
}

}  // namespace firmgrid
