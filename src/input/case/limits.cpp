// Reads `objective` and `limits`, once the days, the assets and the method are known.
#include <algorithm>

#include "input/case/sections.hpp"
#include "operation/assets/asset_type.hpp"

namespace firmgrid {

constexpr Range any_limit{-infinity, infinity, true, false, "a number"};
constexpr Range fraction{0, 1, false, false, "a share from 0 to 1, such as 0.05 for 5%"};

const KeysOf<Study> objective_keys{
    "`[objective]`",
    "",
    {{"minimize", &Study::objective, takes::one_of(objective_names), "", "total",
      "`\"total\"`: investment plus operation, for a year. `\"operation\"`: the operating cost; "
      "among equal plans, that of least investment. `\"investment\"`: the capital cost."}}};

const KeysOf<PlanLimits> limits_keys{
    "`[limits]`",
    "",
    {{"budget", takes::number(limit_or_inf), "money", infinity,
      "The most capital cost. A build priced by `annual_cost` has none."},
     {"operating_cost", takes::number(any_limit), "money/year", infinity,
      "The most, by the method's own measure"},
     {"stress_shed", takes::number(limit_or_inf), "energy", infinity,
      "The most that is shed on the mean stress day; under `robust`, on each"},
     {"unserved_share", takes::number(fraction), "", infinity,
      "The most of the demand that may be shed. It allows shedding even without a "
      "`value_of_lost_load`."},
     {"renewable_share", takes::number(fraction), "", infinity,
      "The least [renewable share](model.md#limits)"},
     {"emissions", takes::number(limit_or_inf), "mass/year", infinity,
      "The most, in the unit of the `emission_rate`s"},
     {"each_day", &PlanLimits::each_day, takes::flag(), "", KeyDefault::told("true under `robust`"),
      "Whether the last three hold on every day and deviation, rather than over the year. "
      "`wasserstein`, `moment` and CVaR need it, as they do not plan for the year's mean."}}};

namespace {

bool has_emission_rates(const Study& study) {
  return std::ranges::any_of(outlines_of(study),
                             [](const AssetOutline& asset) { return asset.emission_rate > 0; });
}

void check_emissions(Study& study, const CaseTable& table) {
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

}  // namespace

void read_limits(const CaseTable& root, Study& study) {
  root.table("objective").read(objective_keys, study);
  const CaseTable table = root.table("limits");
  for (int i = 0; i < count(limit_names); ++i) {
    const std::string_view key = limit_names.at(i);
    study.limits[static_cast<LimitName>(i)] = {table.get<double>(key), table.origin(key)};
  }
  table.read(limits_keys, study.limits);
  if (study.limits[LimitName::stress_shed].is_set() && study.stress.empty()) {
    fail(table.origin("stress_shed"),
         "limits.stress_shed needs stress days; name them in days.stress, or write stress = {{ "
         "worst = 10 }} there");
  }
  check_emissions(study, table);
}

}  // namespace firmgrid
