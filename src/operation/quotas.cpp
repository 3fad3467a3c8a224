// The limits on unserved energy, renewable share and emissions, as sums of the dispatch.
#include <algorithm>

#include "operation/day_writer.hpp"
#include "operation/energies.hpp"

namespace firmgrid {
namespace {

Quota quota_of(LimitName name, const Study& study, const DayProgram& program) {
  const double limit = study.limits[name].value;
  Quota quota{name};
  for (const Quantity& quantity : program.quantities)
    quota.weights.push_back(Energies::per_unit_of(quantity).against(name, limit));
  double largest = 1;
  if (name == LimitName::emissions) {
    largest = std::ranges::max(quota.weights);
    quota.allowance = limit / (study.history.days_per_year() * largest * program.scale.power);
  }
  for (double& weight : quota.weights) weight *= program.step_hours / largest;
  return quota;
}

}  // namespace

Constraint on_each_day(const Quota& quota, int steps) {
  Constraint constraint{.owner = none,
                        .rule = std::string(name_of(quota.name, limit_names)),
                        .step = steps - 1,
                        .lower = -infinity,
                        .upper = quota.allowance,
                        .seldom_binds = true};
  for (int j = 0; j < count(quota.weights) * steps; ++j) {
    if (const double weight = quota.weights[j / steps]; weight != 0)
      constraint.entries.push_back({j, weight});
  }
  return constraint;
}

void write_quotas(const Study& study, DayProgram& program) {
  for (const LimitName name : quota_names) {
    if (!study.limits[name].is_set()) continue;
    Quota quota = quota_of(name, study, program);
    if (study.limits.each_day) {
      program.add(on_each_day(quota, program.steps));
    } else {
      program.quotas.push_back(std::move(quota));
    }
  }
}

}  // namespace firmgrid
