#pragma once

#include <optional>
#include <string>

namespace firmgrid {

struct Outcome;
struct DayTotals;

/// A plan's money, from the days that judge it. docs/evidence.md gives the formulas.
struct Finance {
  double years = 0;
  double cash_cost = 0;  ///< For a year: investment and operation, without the value of lost load.
  double net_present_cost = 0;
  std::optional<double> cost_per_kwh;
  std::optional<double> cost_without_building;  ///< Of operation, for a year.
  std::optional<double> payback_years;
  std::optional<double> discounted_payback_years;
  bool saves_lost_load = false;  ///< Whether that is over a tenth of what pays it back.
  std::string no_payback;        ///< Why there is none.
};

/// `baseline` is the same days with nothing built, if they were run.
Finance finance_of(const Outcome& outcome, const DayTotals& totals,
                   const std::optional<DayTotals>& baseline);

}  // namespace firmgrid
