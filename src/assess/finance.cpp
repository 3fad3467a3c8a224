#include "assess/finance.hpp"

#include <algorithm>
#include <cmath>

#include "assess/outcome.hpp"
#include "case/annuity.hpp"

namespace firmgrid {
namespace {

constexpr double default_project_years = 25;

void find_payback(Finance& finance, const Outcome& outcome, const DayTotals& totals,
                  const DayTotals& baseline) {
  const Study& study = *outcome.study;
  finance.cost_without_building = baseline.operating_cost;
  double saving = baseline.operating_cost - totals.operating_cost;
  for (const auto& [size, amount] : outcome.plan) saving -= size.terms.upkeep * amount;
  if (!study.prices_all_lost_load() && baseline.unserved_share() > totals.unserved_share() + 0.01) {
    finance.no_payback = "with nothing built, load goes unserved that this case does not price";
  } else if (saving <= 0) {
    finance.no_payback = "it saves less than its upkeep";
  } else {
    const double years = outcome.cost.capital / saving;
    const double rate = study.discount_rate;
    finance.payback_years = years;
    finance.saves_lost_load = baseline.lost_load_cost - totals.lost_load_cost > saving / 10;
    if (rate * years < 1)
      finance.discounted_payback_years =
          rate == 0 ? years : -std::log1p(-rate * years) / std::log1p(rate);
  }
}

}  // namespace

Finance finance_of(const Outcome& outcome, const DayTotals& totals,
                   const std::optional<DayTotals>& baseline) {
  const Study& study = *outcome.study;
  double longest_life = 0;
  for (const BuiltSize& built : outcome.plan)
    longest_life = std::max(longest_life, built.size.terms.lifetime);
  Finance finance{
      .years =
          study.project_years.value_or(longest_life > 0 ? longest_life : default_project_years),
      .cash_cost = outcome.cost.investment + totals.operating_cost - totals.lost_load_cost};
  finance.net_present_cost = finance.cash_cost / annuity(study.discount_rate, finance.years);
  const double served =
      totals.energies.demand / (1 + study.network.loss_allowance) * (1 - totals.unserved_share()) -
      totals.energies.cut;
  if (served > 1e-9 * totals.energies.demand)
    finance.cost_per_kwh = finance.cash_cost / (served * (study.power_unit == "MW" ? 1000 : 1));
  if (baseline) {
    find_payback(finance, outcome, totals, *baseline);
  } else {
    finance.no_payback = outcome.cost.capital == 0 ? "nothing with a capital cost is built"
                                                   : "checks.payback is off";
  }
  return finance;
}

}  // namespace firmgrid
