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
constexpr int most_scaling_rounds = 14;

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
  if (!may_raise()) return go_back();
  const double paid = price_paid(outcome, scale().power);
  if (capped && !is_too_coarse(outcome)) {
    // The plan pays the true price of what the ceiling made cheap, so only its bound tells.
    raise_ceiling(outcome.cost.lower_bound.value_or(0));
  } else if (is_too_coarse(outcome) ||
             (std::isfinite(paid) && paid > near_enough * scale().price())) {
    now_ = {.scale = scale().at_price(paid), .round = now_.round + 1};
  } else {
    return go_back();
  }
  return true;
}

bool Conditioning::may_raise() const { return !settled_ && now_.round < most_scaling_rounds; }

void Conditioning::raise_ceiling(double least) {
  const Scale old = scale();
  const double dearest = ceiling_growth * ceiling() * old.price();
  const double price =
      std::max({old.price(), least / (hours_per_year * old.power), dearest / most_ceiling});
  now_ = {.scale = old.at_price(price), .round = now_.round + 1};
  now_.ceiling = std::max(now_.ceiling, dearest / scale().price());
}

bool Conditioning::raise_link_penalty() {
  LinkPenalty& penalty = now_.scale.link_penalty;
  if (penalty == LinkPenalty::forbidding) return false;
  penalty = penalty == LinkPenalty::low ? LinkPenalty::high : LinkPenalty::forbidding;
  best_.scale.link_penalty = penalty;
  return true;
}

bool Conditioning::go_back() {
  settled_ = true;
  return std::exchange(now_, best_).round != best_.round;
}

}  // namespace firmgrid
