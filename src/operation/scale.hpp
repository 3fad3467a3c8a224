#pragma once

#include "case/study.hpp"

namespace firmgrid {

/// What a day pays to miss a link. Whatever it pays, the bound holds. A low price is the quickest,
/// but a plan that leans on it has to be made again.
enum class LinkPenalty { low, high, forbidding };

/// What one unit of the program stands for in the case's units. Energy is power times hours.
struct Scale {
  double power = 1;
  double money = 1;
  LinkPenalty link_penalty = LinkPenalty::low;

  /// Of energy.
  [[nodiscard]] double price() const { return money / power; }
  /// With about this price, kept to a power of two.
  [[nodiscard]] Scale at_price(double price) const;
};

/// The sizes and prices that a scale should suit, as the assets tell them.
class ScaleSurvey {
 public:
  ScaleSurvey(const Study& case_study, double typical_power);

  [[nodiscard]] double size_of(const Price& price) const;
  void add_size(double existing, const std::optional<Build>& build);
  /// Of building a source of energy.
  void add_supply(const std::optional<Build>& build);
  void add_lost_load(const Price& price) { other_prices.push_back(size_of(price) / 100); }
  /// The asset is paid `sign` times this price for a unit of energy, and so seeks it out.
  void add_earning(const Price& price, double sign);

  const Study& study;
  const double power;
  std::vector<double> sizes;
  std::vector<double> supply_prices;  ///< Of the energy that can be made, bought, sold or cut.
  /// They count only if there are no others: storage makes no energy, and lost load costs far more.
  std::vector<double> other_prices;
  /// The most that a unit of energy can earn or must cost, however large: no plan shuns either.
  double dearest_inescapable = 0;
};

/// A price this many times the scale's is there to forbid something.
inline constexpr double prohibitive_ratio = 1e6;

/// A scale that brings the study's powers and prices near 1. Powers of two, so nothing is rounded.
Scale choose_scale(const Study& study);

/// The least price of energy above 0, with building spread over a year; infinite if there is none.
double least_price(const Study& study, double power);

}  // namespace firmgrid
