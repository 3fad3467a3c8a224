#include "api/tuning.hpp"

#include <algorithm>
#include <cmath>

#include "api/cross_validation.hpp"
#include "methods/ambiguity/ambiguity.hpp"

namespace firmgrid {
namespace {

/// The folds only rank the values, so they need no tight bound and no proof.
constexpr double tuning_gap = 1e-3;

/// 0, then steps of about 3 up to the radius of confidence 0.95; or budgets up to every series.
std::vector<double> dial_values(Study study) {
  if (study.method.name != Method::wasserstein) {
    const auto moving = std::ranges::count_if(study.history.series, [](const Series& s) {
      return !s.only_a_source && (s.up > 0 || s.down > 0);
    });
    std::vector<double> budgets{0, 0.25, 0.5};
    for (int budget = 1; budget < moving; budget += 1 + budget / 2) budgets.push_back(budget);
    if (moving > 0) budgets.push_back(static_cast<double>(moving));
    return budgets;
  }
  study.method.radius.reset();
  study.method.confidence = 0.95;
  const double widest =
      Ambiguity(study, write_day(study, choose_scale(study))).radius().value_or(0);
  if (widest == 0) return {0};
  const double top = std::pow(10, std::floor(std::log10(widest)));
  std::vector<double> radii{0};
  for (const double share : {0.01, 0.03, 0.1, 0.3, 1.0, 3.0}) {
    if (share * top < widest) radii.push_back(share * top);
  }
  radii.push_back(widest);
  return radii;
}

Study with_dial(Study study, double value) {
  MethodSettings& method = study.method;
  if (method.name == Method::wasserstein) {
    method.radius = value;
  } else {
    method.budget = value;
  }
  method.tunes_radius = method.tunes_budget = false;
  return study;
}

DialTrial try_value(const Study& study, double value, const std::function<bool()>& stop) {
  Study rough = with_dial(study, value);
  rough.solver.gap = std::max(study.solver.gap, tuning_gap);
  rough.method.proof_effort = 0;
  rough.checks.tighten = false;
  DialTrial trial{value};
  try {
    const Validation validation = cross_validate(rough, {.interrupted = stop});
    const double times = study.history.days_per_year() / count(validation.days);
    double cost = 0;
    for (const UnseenDay& day : validation.days) {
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
    return std::pair(!trial.cost        ? infinity
                     : study.may_shed() ? 0
                                        : trial.shed,
                     trial.cost.value_or(infinity));
  };
  for (const double value : dial_values(study)) {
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
      with_dial(study, std::ranges::min_element(trials, {}, score)->value));
}

}  // namespace firmgrid
