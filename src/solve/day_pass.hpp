// One pass: days evaluated at one point.
#pragma once

#include <functional>

#include "cluster/workers.hpp"
#include "solve/first_stage.hpp"

namespace firmgrid {

struct DayPass {
  const FirstStage& first_stage;
  const std::vector<int>& days;
  const Decisions& point;
  double accuracy = 0;
  std::vector<DayMemory>& memories;  ///< By day.
  /// Takes the value of days[task], on any thread. Its cuts are in that day's parameters.
  std::function<void(int task, DayValue value)> keep;
  /// Once true, the days that are left need no value.
  std::function<bool()> abandon = [] { return false; };

  [[nodiscard]] Parameters parameters(const Scenario& day) const {
    return first_stage.parameters(day, point);
  }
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
