#include "api/tuning.hpp"

#include <algorithm>
#include <cmath>

#include "api/cross_validation.hpp"

namespace firmgrid {
namespace {

/// The folds only rank the values, so they need no tight bound and no proof.
constexpr double tuning_gap = 1e-3;

Study with_dial(Study study, double value, bool rough) {
  study.method.chosen = study.method->with_dial(value, rough);
  return study;
}

DialTrial try_value(const Study& study, double value, const std::function<bool()>& stop) {
  Study rough = with_dial(study, value, true);
  rough.solver.gap = std::max(study.solver.gap, tuning_gap);
  rough.checks.tighten = false;
  DialTrial trial{value};
  try {
    const Validation validation = cross_validate(rough, {.interrupted = stop});
    double total = 0;
    for (const UnseenDay& day : validation.days) total += study.history.weight_of(day.day);
    double cost = 0;
    for (const UnseenDay& day : validation.days) {
      const double times = study.history.days_per_year() * study.history.weight_of(day.day) / total;
      cost += times * day.cost;
      trial.shed += times * day.shed;
    }
    trial.cost = cost;
  } catch (const InfeasibleError&) {
    trial.cost.reset();
  }
  return trial;
}

}  // namespace

std::shared_ptr<const Study> tune_dial(const Study& study, const std::function<bool()>& stop,
                                       std::vector<DialTrial>& trials) {
  const auto score = [&](const DialTrial& trial) {
    return std::pair(!trial.cost            ? infinity
                     : study.may_shed_all() ? 0
                                            : trial.shed,
                     trial.cost.value_or(infinity));
  };
  for (const double value : study.method->dial_values(study)) {
    const DialTrial& trial = trials.emplace_back(try_value(study, value, stop));
    const auto best = std::ranges::min_element(trials, {}, score);
    const auto clearly_worse = [&](const DialTrial& other) {
      return score(other).first > score(*best).first ||
             score(other).second >
                 score(*best).second + 3 * tuning_gap * std::abs(score(*best).second);
    };
    if (!trial.cost || stop() ||
        (trials.end() - best > 2 && clearly_worse(trial) &&
         clearly_worse(trials[trials.size() - 2])))
      break;
  }
  return std::make_shared<Study>(
      with_dial(study, std::ranges::min_element(trials, {}, score)->value, false));
}

}  // namespace firmgrid
