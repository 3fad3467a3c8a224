#include "assess/limits.hpp"

#include <cmath>

#include "assess/diagnosis.hpp"
#include "history/scenarios.hpp"
#include "operation/assets/asset_type.hpp"
#include "planning/planner.hpp"

namespace firmgrid {
namespace {

/// Plan files are often rounded to six digits.
bool exceeds(double value, double limit) { return value > limit + 1e-5 * std::abs(limit) + 1e-12; }

void add_passed_limits(const Outcome& outcome, const Scale& scale,
                       std::vector<std::string>& broken) {
  const Study& study = *outcome.study;
  const auto check = [&](LimitName name, std::string_view what, double value, double rounding) {
    const double limit = study.limits[name].value;
    const bool least = name == LimitName::renewable_share;
    if (!study.limits[name].is_set() ||
        !(least ? exceeds(limit, value + rounding) : exceeds(value - rounding, limit)))
      return;
    broken.push_back(fmt::format(
        "{}, {:.10g}, is {} {} of {:.10g}", what, value, least ? "below" : "above",
        name == LimitName::budget ? "the budget"
                                  : fmt::format("limits.{}", name_of(name, limit_names)),
        limit));
  };
  const DayTotals& year = outcome.totals.training;
  const double energy = noticeable * scale.power;
  const double share =
      energy * study.history.days_per_year() / std::max(year.energies.demand, 1e-300);
  double dirtiest = 0;
  for (const AssetOutline& asset : outlines_of(study))
    dirtiest = std::max(dirtiest, asset.emission_rate);
  check(LimitName::budget, "the capital cost", outcome.cost.capital, 0);
  check(LimitName::operating_cost,
        outcome.hedge && !outcome.worst_case_is_exact() ? "the bound on the operating cost"
                                                        : "the operating cost",
        outcome.cost.operating, noticeable * money_a_year(study, scale));
  check(LimitName::stress_shed, "the shed on a stress day", outcome.stress_measure(), energy);
  check(LimitName::unserved_share, "the share of demand unserved", year.unserved_share(), share);
  check(LimitName::renewable_share, "the renewable share", year.renewable_share(),
        share * year.energies.demand / std::max(year.served(), 1e-300));
  check(LimitName::emissions, "a year's emissions", year.energies.emissions,
        dirtiest * energy * study.history.days_per_year());
}

}  // namespace

std::vector<std::string> broken_limits(const Outcome& outcome, const DayProgram& program) {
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
    if (terms.unit > 0 && std::abs(std::remainder(built.amount, terms.unit)) >
                              1e-5 * terms.unit + 1e-12 * built.amount) {
      report(built, "not a multiple of its unit of", terms.unit);
    }
  }
  for (const auto& [power, energy, hours] : program.ties) {
    const double tied = hours * outcome.plan[power].amount;
    if (exceeds(outcome.plan[energy].amount, tied) || exceeds(tied, outcome.plan[energy].amount)) {
      report(outcome.plan[energy], "not hours times power, which is", tied);
    }
  }
  add_passed_limits(outcome, program.scale, broken);
  if (!study.may_shed() && outcome.totals.training.short_days > 0) {
    broken.push_back(fmt::format(
        "load is shed on {} training days, though the case allows none; that shed is not priced",
        outcome.totals.training.short_days));
  }
  if (outcome.totals.training.violated_days > 0) {
    broken.push_back(fmt::format("an operating limit is broken on {} training days",
                                 outcome.totals.training.violated_days));
  }
  if (outcome.totals.training.days_over_limits > 0) {
    broken.push_back(fmt::format("a limit on each day is not kept on {} training days",
                                 outcome.totals.training.days_over_limits));
  }
  if (outcome.hedge && !outcome.hedge->served) {
    broken.push_back(
        fmt::format("deviations of {} days cannot be served, such as {}; the cost is only that of "
                    "the days themselves",
                    outcome.hedge->runs.size(), label(study.history, outcome.hedge->runs[0].day)));
  }
  for (const std::string& limit : outcome.findings.broken_limits) broken.push_back(limit);
  return broken;
}

}  // namespace firmgrid
