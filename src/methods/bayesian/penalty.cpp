#include "methods/bayesian/penalty.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// A plan that passes a limit by less than this is taken to pass it by this much, as it would
/// otherwise ask for any price.
constexpr double slight_excess = 0.02;
/// Of the best plan's cost.
constexpr double least_price_share = 0.05;

}  // namespace

const Journal::Entry& best_within_limits(std::span<const Journal::Entry> entries) {
  return *std::ranges::min_element(
      entries, {}, [](const Journal::Entry& entry) { return std::pair(entry.excess, entry.cost); });
}

// Twice the price at which no plan further from the limits beats the best one. While none keeps
// them, it also grows.
bool Penalty::review(std::span<const Journal::Entry> entries) {
  if (count(entries) < next_review_) return false;
  next_review_ += next_review_ / 2;
  if (std::ranges::max(entries, {}, &Journal::Entry::excess).excess == 0) return false;
  const Journal::Entry& best = best_within_limits(entries);
  double price = least_price_share * std::abs(best.cost);
  for (const Journal::Entry& entry : entries) {
    price = std::max(
        price, 2 * (best.cost - entry.cost) / std::max(entry.excess - best.excess, slight_excess));
  }
  if (best.excess > 0) price = std::max({price, 4 * price_, std::abs(best.cost)});
  if (price == 0) price = 1;
  return std::exchange(price_, price) != price;
}

}  // namespace firmgrid
