#include "api/conditioning.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace firmgrid {
namespace {

/// A scale within this factor of the plan's costs is good enough.
constexpr double near_enough = 256;
constexpr double ceiling_growth = 100;
/// The highest ceiling that the solvers can take, against the scale's price.
constexpr double most_ceiling = 2e8;
/// Enough for the ceiling to pass any number that a case may hold.
constexpr int most_scaling_rounds = 12;

/// The money that the objective adds up, whatever its sign, for each unit of energy at the scale's
/// power. No scale need be finer than the case's least price.
double price_paid(const Outcome& outcome, double power) {
  const Study& study = *outcome.study;
  double operating = std::abs(outcome.cost.risk_premium);
  for (const AssetCost& cost : outcome.cost.by_asset) operating += std::abs(cost.operating);
  return std::max(outcome.objective_at(operating) / (hours_per_year * power),
                  least_price(study, power));
}

}  // namespace

bool Conditioning::is_too_coarse(const Outcome& outcome) const {
  return near_enough * price_paid(outcome, scale().power) < scale().price();
}

bool Conditioning::improve(const Outcome& outcome, bool capped) {
  now_.gap = outcome.cost.gap.value_or(infinity);
  if (now_.gap <= best_.gap) best_ = now_;
  if (settled_ || now_.round == most_scaling_rounds) return go_back();
  const Scale old = scale();
  const double paid = price_paid(outcome, old.power);
  Setting next{.round = now_.round + 1};
  if (capped && !is_too_coarse(outcome)) {
    // The plan pays the true price of what the ceiling made cheap, so only its bound tells.
    const double least = outcome.cost.lower_bound.value_or(0) / (hours_per_year * old.power);
    const double dearest = ceiling_growth * ceiling() * old.price();
    next.scale = old.at_price(std::max({old.price(), least, dearest / most_ceiling}));
    next.ceiling = std::max(next.ceiling, dearest / next.scale.price());
  } else if (is_too_coarse(outcome) || (std::isfinite(paid) && paid > near_enough * old.price())) {
    next.scale = old.at_price(paid);
  } else {
    return go_back();
  }
  now_ = next;
  return true;
}

bool Conditioning::go_back() {
  settled_ = true;
  return std::exchange(now_, best_).round != best_.round;
}

}  // namespace firmgrid
