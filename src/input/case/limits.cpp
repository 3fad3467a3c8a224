// Reads `objective` and `limits`, once the days, the assets and the method are known.
#include <algorithm>

#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

bool has_emission_rates(const Study& study) {
  const auto emits = [](const auto& asset) { return asset.emission_rate > 0; };
  return std::ranges::any_of(study.generators, emits) || std::ranges::any_of(study.grids, emits);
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
  study.limits.each_day = table.flag("each_day").value_or(study.limits.each_day);
  if (study.limits[LimitName::stress_shed].is_set() && study.stress.empty()) {
    fail(table.origin("stress_shed"),
         "limits.stress_shed needs stress days; name them in days.stress, or write stress = {{ "
         "worst = 10 }} there");
  }
  check_emissions(study, table);
}

}  // namespace firmgrid
