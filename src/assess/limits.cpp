#include "assess/limits.hpp"

#include <cmath>

#include "history/scenarios.hpp"

namespace firmgrid {
namespace {

/// Plan files are often rounded to six digits.
bool exceeds(double value, double limit) { return value > limit + 1e-5 * std::abs(limit) + 1e-12; }

}  // namespace

std::vector<std::string> broken_limits(const Outcome& outcome, const std::vector<SizeTie>& ties) {
  const Study& study = *outcome.study;
  std::vector<std::string> broken;
  const auto report = [&](const BuiltSize& built, std::string_view fault, double limit) {
    broken.push_back(
        fmt::format("the {} of \"{}\", {:.7g}, is {} {:.7g}", name_of(built.size.dimension),
                    outcome.owners[built.size.owner].name, built.amount, fault, limit));
  };
  for (const BuiltSize& built : outcome.plan) {
    const Build& terms = built.size.terms;
    if (exceeds(built.amount, terms.max)) report(built, "above its max of", terms.max);
    if (exceeds(terms.min, built.amount)) report(built, "below its min of", terms.min);
    if (terms.unit > 0 && std::abs(std::remainder(built.amount, terms.unit)) > 1e-5 * terms.unit) {
      report(built, "not a multiple of its unit of", terms.unit);
    }
  }
  for (const auto& [power, energy, hours] : ties) {
    const double tied = hours * outcome.plan[power].amount;
    if (exceeds(outcome.plan[energy].amount, tied) || exceeds(tied, outcome.plan[energy].amount)) {
      report(outcome.plan[energy], "not hours times power, which is", tied);
    }
  }
  if (exceeds(outcome.capital_cost, study.budget)) {
    broken.push_back(fmt::format("the capital cost, {:.10g}, is above the budget of {:.10g}",
                                 outcome.capital_cost, study.budget));
  }
  if (!study.value_of_lost_load && outcome.training.short_days > 0) {
    broken.push_back(fmt::format(
        "load is shed on {} training days, though the case allows none; that shed is not priced",
        outcome.training.short_days));
  }
  if (outcome.training.violated_days > 0) {
    broken.push_back(fmt::format("an operating limit is broken on {} training days",
                                 outcome.training.violated_days));
  }
  if (outcome.hedge && !outcome.hedge->served) {
    broken.push_back(
        fmt::format("deviations of {} days cannot be served, such as {}; the cost is only that of "
                    "the days themselves",
                    outcome.hedge->runs.size(), label(study.history, outcome.hedge->runs[0].day)));
  }
  if (outcome.rules && !outcome.rules->feasible) {
    broken.emplace_back(
        "no rules keep every limit at every deviation; the cost is only that of the days "
        "themselves");
  }
  return broken;
}

}  // namespace firmgrid
