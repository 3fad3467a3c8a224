#pragma once

#include "methods/moment/rule_model.hpp"
#include "solve/day_pass.hpp"

namespace firmgrid {

/// A quick lower bound on the cost of a day's rules, of any memory.
///
/// Let c be a mean-preserving deviation, and let c + w and c - w be within the budget. Rules are
/// affine, so their cost at c is the mean of their costs at those two, and foresight does no worse
/// at either. The pair that is taken has demand as high and supply as low as c leaves room for, all
/// day, and then the opposite: that empties and fills a store, which no one step's deviations do.
class SwungDays {
 public:
  /// Keeps references.
  SwungDays(const RuleModel& model, const Scenarios& days, Workers& workers)
      : model_(model), days_(days), workers_(workers), pairs_(days.size()) {}

  /// Gives the day the pair about this deviation. False if that is nothing new.
  bool add(int day, const std::vector<double>& centre);
  [[nodiscard]] bool empty() const { return swung_.empty(); }

  /// Replaces the price of each of the pass's days by that of its costliest pair, if that is
  /// higher.
  void raise(std::vector<DayValue>& values, const DayPass& pass);

 private:
  const RuleModel& model_;
  const Scenarios& days_;
  Workers& workers_;
  Scenarios swung_;
  std::vector<DayMemory> memories_;
  std::vector<std::vector<int>> pairs_;  ///< By day: where its pairs start in `swung_`.
};

}  // namespace firmgrid
