// One pass: days priced at one point.
#pragma once

#include <functional>

#include "cluster/workers.hpp"
#include "history/scenarios.hpp"

namespace firmgrid {

struct DayPass {
  const std::vector<int>& days;
  const Sizes& point;
  double accuracy = 0;
  std::vector<DayMemory>& memories;  ///< By day.
  /// Takes the price of days[task], on any thread.
  std::function<void(int task, DayValue value)> keep;
  /// Once true, the days that are left need no price.
  std::function<bool()> abandon = [] { return false; };
};

struct EvaluationTerms {
  Multipliers multipliers;
  bool shortfall = false;  ///< In place of the cost.
  /// If given, takes each task's excess over the yearly quotas.
  std::vector<std::vector<double>>* quota_excesses = nullptr;
};

void evaluate_days(Workers& workers, const Scenarios& days, const DayPass& pass,
                   const EvaluationTerms& terms = {});

/// 0 to `days` - 1.
std::vector<int> every_day(int days);

}  // namespace firmgrid
