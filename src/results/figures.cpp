#include "results/figures.hpp"

#include <fmt/format.h>

namespace firmgrid {
namespace {

std::string payback_remark(const Finance& finance) {
  if (!finance.payback_years) return finance.no_payback;
  const std::optional<double>& discounted = finance.discounted_payback_years;
  return fmt::format("discounted, {}; against building nothing{}",
                     discounted ? fmt::format("{:.1f} years", *discounted) : "never",
                     finance.saves_lost_load ? " and losing load" : "");
}

}  // namespace

std::vector<Figure> figures_of(const Outcome& outcome) {
  using Unit = Figure::Unit;
  if (!outcome.evidence) return {};
  const Finance& finance = outcome.evidence->finance;
  const DayTotals& totals = outcome.evidence->totals;
  const double emissions = totals.energies.emissions;
  return {
      {"/money/years", finance.years},
      {"/money/cash_cost", finance.cash_cost},
      {"/money/net_present_cost", finance.net_present_cost, "net present cost", Unit::money,
       fmt::format("over {:g} years at {:g}%", finance.years, 100 * outcome.study->discount_rate)},
      {"/money/cost_per_kwh", finance.cost_per_kwh, "cost per kWh served", Unit::money},
      {"/money/operating_cost_without_building", finance.cost_without_building},
      {"/money/payback_years", finance.payback_years, "payback", Unit::years,
       payback_remark(finance)},
      {"/money/discounted_payback_years", finance.discounted_payback_years},
      {"/money/renewable_share", totals.renewable_share(), "renewable share", Unit::share},
      {"/money/curtailed", totals.energies.curtailed, "curtailed", Unit::energy, "a year"},
      {"/money/emissions", emissions, emissions > 0 ? "emissions" : "", Unit::plain, "a year"},
  };
}

}  // namespace firmgrid
