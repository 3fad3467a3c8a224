#include "methods/moment/swung_days.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

/// A share of a deviation below this is the solver's rounding.
constexpr double negligible_share = 1e-6;

/// Unlike `SeriesEffect::is_demand`, this counts a negative load as a supply.
bool is_demand(const DayProgram& program, int series) {
  return std::ranges::any_of(program.withdrawals, [&](const Withdrawal& load) {
    return load.series == series && load.active > 0;
  });
}

/// By input, the change that w makes. A series' rise gains what its fall loses, so the pair spends
/// the same budget as the centre, which itself changes no input.
Inputs swing_about(const std::vector<double>& centre, const RuleModel& model, const Scenario& day) {
  const std::vector<Deviation> deviations = model.deviations(day);
  Inputs swing(day.inputs.size());
  for (int rise = 0, fall = 1; fall < count(centre); ++rise, ++fall) {
    const Deviation& up = deviations[rise];
    const double room = std::min({centre[rise], 1 - centre[rise], centre[fall], 1 - centre[fall]});
    if (up.input != deviations[fall].input || room < negligible_share) continue;
    const double sign = is_demand(model.program, model.kinds[up.kind].series) ? 1 : -1;
    swing[up.input] = sign * room * (up.change - deviations[fall].change);
  }
  return swing;
}

DayValue mean_of_pair(const DayValue& one, const DayValue& other) {
  Cut cut;
  cut.add(0.5, sum_of(one.cuts));
  cut.add(0.5, sum_of(other.cuts));
  return {{(one.cost() + other.cost()) / 2},
          {std::move(cut)},
          one.shortfall ? one.shortfall : other.shortfall};
}

}  // namespace

bool SwungDays::add(int day, const std::vector<double>& centre) {
  const Inputs swing = swing_about(centre, model_, days_[day]);
  Scenario strained = days_[day];
  Scenario eased = days_[day];
  for (int i = 0; i < count(swing); ++i) {
    strained.inputs[i] += swing[i];
    eased.inputs[i] -= swing[i];
  }
  const auto is_known = [&](int pair) { return swung_[pair].inputs == strained.inputs; };
  if (strained.inputs == eased.inputs || std::ranges::any_of(pairs_[day], is_known)) return false;
  pairs_[day].push_back(count(swung_));
  swung_.insert(swung_.end(), {std::move(strained), std::move(eased)});
  memories_.resize(swung_.size());
  return true;
}

void SwungDays::raise(std::vector<DayValue>& values, const DayPass& pass) {
  std::vector<int> wanted;
  std::vector<int> task_of_pair;
  for (int task = 0; task < count(values); ++task) {
    if (values[task].shortfall) continue;
    for (const int pair : pairs_[pass.days[task]]) {
      wanted.insert(wanted.end(), {pair, pair + 1});
      task_of_pair.push_back(task);
    }
  }
  if (wanted.empty()) return;
  std::vector<DayValue> found(wanted.size());
  evaluate_days(workers_, swung_,
                {pass.first_stage, wanted, pass.point, pass.accuracy, memories_,
                 [&](int i, DayValue value) { found[i] = std::move(value); }});
  for (int i = 0; i < count(task_of_pair); ++i) {
    DayValue mean = mean_of_pair(found[2 * i], found[2 * i + 1]);
    DayValue& value = values[task_of_pair[i]];
    if (mean.cost() > value.cost()) value = std::move(mean);
  }
}

}  // namespace firmgrid
