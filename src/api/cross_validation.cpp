#include "api/cross_validation.hpp"

#include <algorithm>

#include "api/runs.hpp"

namespace firmgrid {

std::vector<UnseenDay> unseen_days(const Outcome& outcome) {
  const double investment = outcome.cost.investment / outcome.study->history.days_per_year();
  std::vector<UnseenDay> days;
  days.reserve(outcome.dispatch.test.size());
  for (const DayRun& run : outcome.dispatch.test)
    days.push_back({run.day.day, investment + run.cost, run.shed_energy});
  return days;
}

int folds_of(const Study& study) { return std::min(count(study.train), 5); }

Validation cross_validate(const Study& study, const RunOptions& options) {
  const int folds = folds_of(study);
  Validation validation;
  WarmStart warm_start;
  for (int k = 0; k < folds; ++k) {
    auto fold = std::make_shared<Study>(study);
    const auto first = fold->train.begin() + k * count(study.train) / folds;
    const auto last = fold->train.begin() + (k + 1) * count(study.train) / folds;
    fold->test.assign(first, last);
    fold->train.erase(first, last);
    fold->stress_test.clear();
    if (fold->reduction)
      fold->reduction->days =
          std::min(fold->reduction->days, count(fold->train) + fold->days_to_generate);
    warm_start.forget_days();
    const Outcome outcome = run_plan(fold, options, {&warm_start, Depth::tested, false});
    validation.promised += outcome.cost.total() / folds;
    if (outcome.status != Status::optimal) validation.status = outcome.status;
    for (const UnseenDay& day : unseen_days(outcome)) validation.days.push_back(day);
  }
  return validation;
}

}  // namespace firmgrid
