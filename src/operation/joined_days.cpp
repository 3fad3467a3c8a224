#include "operation/joined_days.hpp"

#include <algorithm>
#include <cmath>

#include "operation/day_writer.hpp"

namespace firmgrid {
namespace {

/// For each unit of energy, of which one typically costs 1. A year's worth of capacity that is
/// needed on one day comes to a few hundred.
constexpr double scarcity_price = 1e3;
constexpr double penalty_growth = 30;
/// So that a day does what it can before it misses a link.
constexpr double above_par = 1.01;

class DayJoiner {
 public:
  DayJoiner(DayProgram lone, const Study& study, Joining joining)
      : day_(study, std::move(lone)),
        program_(day_.program),
        study_(study),
        traits_(study.method->traits()),
        joining_(joining),
        on_representatives_(joining == Joining::planning && study.reduction) {}

  DayProgram join() && {
    survey_prices();
    if (joining_ != Joining::planning && !study_.may_shed_all()) shed_as_last_resort();
    if (joining_ != Joining::planning) soften_daily_limits();
    for (const Quota& quota : std::exchange(program_.quotas, {})) add_allowance(quota);
    for (int s = 0; s < count(program_.stores); ++s) {
      if (program_.stores[s].carries_over) add_carry(s);
    }
    return std::move(program_);
  }

 private:
  /// The least and the most that a price is on any day, for a unit of energy.
  [[nodiscard]] std::pair<double, double> range_of(const Affine& price) const {
    double least = price.constant();
    double most = least;
    for (const Affine::Term& term : price.terms()) {
      const auto [low, high] = series_ranges_[term.input / program_.steps];
      least += std::min(term.coefficient * low, term.coefficient * high);
      most += std::max(term.coefficient * low, term.coefficient * high);
    }
    return {least / program_.step_hours, most / program_.step_hours};
  }

  void survey_prices() {
    double dearest = 0;  // Of any supply.
    for (const Series& series : study_.history.series)
      series_ranges_.push_back(std::ranges::minmax(series.values));
    for (int j = 0; j < count(program_.variables); ++j) {
      const Quantity& quantity = program_.quantity_of(j);
      const auto [least, most] = range_of(program_.variables[j].price);
      if (quantity.role == Role::shed) cheapest_shed_ = std::min(cheapest_shed_, least);
      must_run_ |= quantity.active > 0 && !program_.variables[j].lower.is_zero();
      if (quantity.role == Role::shed && !quantity.unpriced)
        cheapest_priced_ = std::min(cheapest_priced_, least);
      const double slope = quantity.curve == none ? 0 : program_.curves[quantity.curve].slope(1);
      if (quantity.active > 0) dearest = std::max(dearest, most + slope / program_.step_hours);
      if (quantity.active > 0) earning_ = std::max(earning_, -least);
      if (quantity.role == Role::shed || quantity.role == Role::sell)
        worth_ = std::max(worth_, quantity.active > 0 ? most : -least);
    }
    lost_load_is_priced_ = program_.may_shed && cheapest_shed_ > 0 && cheapest_shed_ < infinity;
    scarcity_ = std::max(scarcity_price * std::max(1.0, count(study_.train) / 365.0),
                         penalty_growth * std::max(worth_, dearest));
  }

  void shed_as_last_resort() {
    program_.may_shed = lost_load_is_priced_ = true;
    std::erase_if(program_.constraints, [](auto& row) { return row.keeps_firm_loads(); });
    worth_ = scarcity_;
    cheapest_shed_ = std::min(cheapest_priced_, scarcity_);
    scarcity_ *= penalty_growth;
    for (int j = 0; j < count(program_.variables); ++j) {
      Quantity& quantity = program_.quantities[j / program_.steps];
      if (!quantity.unpriced) continue;
      quantity.steering = worth_ * program_.step_hours;
      program_.variables[j].price = program_.variables[j].price + quantity.steering;
    }
  }

  /// A penalty means nothing unless the days' cost is minimised, and what a representative misses
  /// cannot be mended.
  [[nodiscard]] bool forbids_misses() const {
    if (joining_ != Joining::planning) return false;
    return program_.scale.link_penalty == LinkPenalty::forbidding ||
           (study_.objective != Objective::total && study_.objective != Objective::operation) ||
           (on_representatives_ && !traits_.deviates);
  }

  /// A deviation has no next day that could show a penalty to be too low.
  [[nodiscard]] bool has_deviations() const {
    return joining_ == Joining::planning && traits_.deviates;
  }

  [[nodiscard]] double raised(double price) const {
    return program_.scale.link_penalty == LinkPenalty::low
               ? price
               : penalty_growth * std::max(price, scarcity_);
  }

  /// An entry for the amount by which a row may be missed. An infinite price allows none.
  void allow_miss(Constraint& row, Role role, double sign, double price) {
    program_.link_terms.push_back(price);
    if (std::isinf(price)) return;
    const int last = program_.steps - 1;
    const QuantityId miss =
        day_.add({.role = role, .steering = role == Role::overrun ? price : 0}, [&](int step) {
          return step == last ? Variable{0, infinity, price} : Variable();
        });
    row.entries.push_back({program_.variable(miss, last), sign});
  }

  /// One day that cannot keep a limit must not leave the others without their levels.
  void soften_daily_limits() {
    day_.resume(0);
    double price = 0;
    for (Constraint& row : program_.constraints) {
      if (!row.is_wish()) continue;
      price = raised(scarcity_);
      allow_miss(row, Role::overrun, -1, price);
    }
    overrun_ += price;
  }

  void add_allowance(const Quota& quota) {
    day_.resume(0);
    const bool never_negative = std::ranges::min(quota.weights) >= 0;
    const Affine extra =
        day_.value(day_.add_link({.lower = never_negative ? -quota.allowance : -infinity}));
    day_.require({.figure = extra, .upper = 0, .on_mean = true});
    Constraint row = on_each_day(quota, program_.steps);
    row.upper = row.upper + extra;
    double price = forbids_misses() || has_deviations() ? infinity : raised(scarcity_);
    if (joining_ == Joining::testing && quota.name != LimitName::unserved_share &&
        lost_load_is_priced_)
      price = cheapest_shed_ / 2;
    allow_miss(row, Role::overrun, -1, price);
    program_.allowances.push_back(
        {quota.allowance, extra.terms()[0].parameter, count(program_.constraints)});
    program_.add(std::move(row));
    program_.link_terms.push_back(quota.allowance);
    overrun_ += price;
  }

  /// For a unit of energy that a store fails to deliver: what lost load costs, where nothing can
  /// make it worth more.
  [[nodiscard]] double lacking_price() const {
    if (forbids_misses() || (has_deviations() && (!lost_load_is_priced_ || overrun_ > 0)))
      return infinity;
    const bool weighs_days_alike =
        joining_ != Joining::planning || traits_.plans_for_mean || traits_.deviates;
    return raised(above_par * ((lost_load_is_priced_ || overrun_ > 0) && weighs_days_alike
                                   ? worth_ + overrun_
                                   : scarcity_ + overrun_));
  }

  /// Energy in store does harm only if taking it in would have earned something, or if a minimum
  /// output needs the room.
  [[nodiscard]] double surplus_price() const {
    if (forbids_misses()) return infinity;
    if (must_run_) return has_deviations() ? infinity : raised(scarcity_);
    return raised(above_par * earning_);
  }

  void add_carry(int index) {
    const Store store = program_.stores[index];
    const int steps = program_.steps;
    const int last_level = program_.variable(store.level, steps - 1);
    const Affine least = program_.variables[last_level].lower;
    Carry carry{.store = index, .room = program_.variables[last_level].upper - least};
    day_.resume(program_.quantities[store.level.index].owner);
    const LinkId level = day_.add_link({});
    const Affine start = day_.value(level);
    const Affine end = on_representatives_ ? day_.value(day_.add_link({})) : day_.next_value(level);
    carry.start = start.terms()[0].parameter;
    carry.end = end.terms()[0].parameter;
    if (on_representatives_) {
      const Affine height = day_.value(day_.add_link({}));
      carry.height = height.terms()[0].parameter;
      carry.kept = std::pow(store.kept, steps);
      for (const Affine& midnight : {start, end}) day_.require({midnight - height, -infinity, 0});
      for (int step = 0; step < steps; ++step)
        program_.variables[program_.variable(store.level, step)].upper = least + height;
    } else {
      day_.require({start - carry.room, -infinity, 0});
    }

    Constraint& first = program_.constraints[store.first_balance];
    std::ranges::find(first.entries, last_level, &lp::Entry::column)->value += store.kept;
    std::erase_if(first.entries, [](const lp::Entry& entry) { return entry.value == 0; });
    first.lower = first.upper = store.kept * (least + start);

    Constraint row{.rule = "level at midnight",
                   .step = steps - 1,
                   .entries = {{last_level, 1}},
                   .lower = least + end,
                   .upper = least + end};
    const double hours = program_.step_hours;
    allow_miss(row, Role::lacking, 1, lacking_price() * hours / store.drain);
    carry.may_end_higher = surplus_price() == 0;
    if (carry.may_end_higher) row.upper = infinity;
    allow_miss(row, Role::surplus, -1,
               carry.may_end_higher ? infinity : surplus_price() * hours / store.gain);
    program_.link_terms.push_back(surplus_price());
    carry.end_row = count(program_.constraints);
    day_.add(std::move(row));
    program_.carries.push_back(std::move(carry));
  }

  DayWriter day_;
  DayProgram& program_;
  const Study& study_;
  MethodTraits traits_;
  Joining joining_;
  bool on_representatives_;
  std::vector<std::ranges::minmax_result<double>> series_ranges_;

  // For a unit of energy.
  double cheapest_shed_ = infinity;
  double cheapest_priced_ = infinity;  ///< To shed, of the loads that have a price.
  double worth_ = 0;                   ///< The most that it earns, or costs to shed.
  double earning_ = 0;                 ///< The most that is paid for making it.
  double scarcity_ = 0;
  double overrun_ = 0;  ///< Of all the allowances.
  bool lost_load_is_priced_ = false;
  bool must_run_ = false;  ///< Whether some supply cannot be turned off.
};

}  // namespace

bool carries_over(const Study& study) {
  return std::ranges::any_of(study.storages, &Storage::carry_over) ||
         std::ranges::any_of(study.loads, [](const Load& load) {
           return load.flexible && load.flexible->carry_over;
         });
}

bool joins_days(const Study& study) {
  const bool has_yearly_quota =
      !study.limits.each_day &&
      std::ranges::any_of(quota_names, [&](LimitName name) { return study.limits[name].is_set(); });
  const MethodTraits traits = study.method->traits();
  return carries_over(study) || (has_yearly_quota && !traits.plans_for_mean && !traits.simulates);
}

DayProgram join_days(DayProgram lone, const Study& study, Joining joining) {
  if (!joins_days(study) || (joining == Joining::planning && study.method->traits().simulates))
    return lone;
  return DayJoiner(std::move(lone), study, joining).join();
}

}  // namespace firmgrid
