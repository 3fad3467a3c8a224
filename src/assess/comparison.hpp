// Methods side by side, on days that none of them saw. Costs are for a year, with investment.
#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

struct Estimate {
  double value = 0;
  double low = 0;  ///< With `high`, a 95% confidence interval.
  double high = 0;
};

/// A day that a plan had not seen, in the case's units.
struct UnseenDay {
  int day = 0;
  double cost = 0;  ///< With its share of the plan's investment.
  double shed = 0;
};

struct Contender {
  std::string name;
  std::string terms;  ///< Its dial, and anything else that was chosen for it.
  Outcome outcome;    ///< Of the plan on all the training days, without its dispatch.
  double promised = 0;
  std::vector<UnseenDay> days;
  Estimate realised;
  Estimate shed;
  Estimate tail;    ///< For a day: the mean cost of the costliest twentieth.
  Estimate regret;  ///< What it realised, less what the cheapest did on the same days.
};

struct ComparisonTable {
  std::shared_ptr<const Study> study;
  int folds = 0;  ///< 0 if the unseen days are the case's test days.
  std::vector<Contender> contenders;
  std::vector<std::pair<std::string, std::string>> left_out;  ///< A method, and why.
  Status status = Status::optimal;
  Warnings warnings;
};

/// Fills in the estimates. The intervals come from resampling blocks of consecutive days, as
/// weather lasts, and the same blocks for every contender.
void estimate_all(ComparisonTable& table);

}  // namespace firmgrid
