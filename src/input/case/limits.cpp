// Reads `objective` and `limits`, once the days, the assets and the method are known.
#include <algorithm>

#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

bool has_emission_rates(const Study& study) {
  const auto emits = [](const auto& asset) { return asset.emission_rate > 0; };
  return std::ranges::any_of(study.generators, emits) || std::ranges::any_of(study.grids, emits);
}

/// A quota on a year is a quota on the mean day, which only a method that takes the mean has.
bool takes_the_mean(const MethodSettings& method) {
  return method.name == Method::deterministic || method.name == Method::endogenous ||
         (method.name == Method::stochastic && method.cvar_weight == 0);
}

void check_quotas(Study& study, const CaseTable& table) {
  for (const LimitName name : quota_names) {
    const PlanLimit& limit = study.limits[name];
    if (!limit.is_set() || study.limits.each_day || takes_the_mean(study.method)) continue;
    fail(limit.origin,
         "limits.{} is on the mean over the training days, which {} does not plan for; set "
         "limits.each_day = true to hold it on every day{}",
         name_of(name, limit_names),
         study.method.name == Method::stochastic ? "a cvar_weight"
                                                 : name_of(study.method.name, method_names),
         study.method.name == Method::stochastic || study.method.takes_worst_day()
             ? ""
             : " and deviation");
  }
  if (has_emission_rates(study)) return;
  if (study.limits[LimitName::emissions].is_set()) {
    fail(table.origin("emissions"),
         "limits.emissions limits nothing, as no generator or grid has an emission_rate");
  }
  if (study.emission_price > 0) {
    study.warnings.push_back(located(
        {study.file},
        "economics.emission_price prices nothing, as no generator or grid has an emission_rate"));
  }
}

/// The search knows one cost, and can only keep to limits that it can check without simulating.
void check_bayesian(const Study& study, const CaseTable& objective) {
  if (study.objective != Objective::total)
    fail(objective.origin("minimize"), "the bayesian method minimises only the total cost");
  for (int i = 1; i < count(limit_names); ++i) {
    const PlanLimit& limit = study.limits[static_cast<LimitName>(i)];
    if (limit.is_set())
      fail(limit.origin,
           "the bayesian method keeps to limits.budget alone, not to limits.{}; put a price on it "
           "instead",
           limit_names.at(i));
  }
  if (!study.value_of_lost_load && study.method.bayesian.simulator != SimulatorKind::program) {
    fail(study.method.origin,
         "the bayesian method tries plans that cannot serve every day, so it needs "
         "economics.value_of_lost_load");
  }
}

}  // namespace

void read_limits(const CaseTable& root, Study& study) {
  const CaseTable objective = root.table("objective", {"minimize"});
  study.objective =
      objective.choice<Objective>("minimize", objective_names).value_or(Objective::total);
  const CaseTable table =
      root.table("limits", {"budget", "operating_cost", "stress_shed", "unserved_share",
                            "renewable_share", "emissions", "each_day"});
  const auto read = [&](LimitName name, const Range& range) {
    const std::string_view key = name_of(name, limit_names);
    study.limits[name] = {table.number(key, range).value_or(infinity), table.origin(key)};
  };
  constexpr Range any_limit{-infinity, infinity, true, false, "a number"};
  constexpr Range fraction{0, 1, false, false, "a share from 0 to 1, such as 0.05 for 5%"};
  read(LimitName::budget, limit_or_inf);
  read(LimitName::operating_cost, any_limit);
  read(LimitName::stress_shed, limit_or_inf);
  read(LimitName::unserved_share, fraction);
  read(LimitName::renewable_share, fraction);
  read(LimitName::emissions, limit_or_inf);
  study.limits.each_day = table.flag("each_day").value_or(study.method.name == Method::robust);
  if (study.limits[LimitName::stress_shed].is_set() && study.stress.empty()) {
    fail(table.origin("stress_shed"),
         "limits.stress_shed needs stress days; name them in days.stress, or write stress = {{ "
         "worst = 10 }} there");
  }
  if (study.method.name == Method::bayesian) check_bayesian(study, objective);
  check_quotas(study, table);
}

}  // namespace firmgrid
