#include "assess/nearest_limits.hpp"

#include <fmt/format.h>

#include <cmath>

#include "operation/ceiling.hpp"

namespace firmgrid {
namespace {

/// Of the value: how closely a bisection brackets it.
constexpr double bracket = 2e-3;
constexpr int most_bisections = 50;

/// The value at which a limit asks nothing. Shedding must stay allowed.
double loosest(LimitName name) {
  if (name == LimitName::unserved_share) return 1;
  return infinity;
}

/// Away from the side that cannot be met.
double rounded_outward(LimitName name, double value, int digits) {
  if (value == 0) return 0;
  const double step = std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - digits);
  return step *
         (name == LimitName::renewable_share ? std::floor(value / step) : std::ceil(value / step));
}

class LimitSearch {
 public:
  LimitSearch(const Study& study, const SolveOptions& options)
      : study_(study),
        scale_(choose_scale(study)),
        options_{.gap = std::max(options.gap, 1e-5), .seed = options.seed, .stop = options.stop} {}

  /// The least that the objective can be within these limits.
  std::optional<double> best(const PlanLimits& limits, Objective objective,
                             KnownCuts* known_cuts = nullptr) {
    auto study = std::make_shared<Study>(study_);
    study->limits = limits;
    if (objective != Objective::operation && !limits[LimitName::operating_cost].is_set()) {
      // No price of energy matters then, but a prohibitive one would upset the solvers.
      study->objective = Objective::total;  // So that capex stays as it is.
      *study = under_ceiling(*study, scale_, prohibitive_ratio).value_or(*study);
    }
    study->objective = objective;
    study->solver.strategy = Strategy::decomposed;  // Its cuts carry over from trial to trial.
    PlanningModel planning(study, scale_);
    const FirstStage& stage = planning.planner->problem().first_stage;
    if (!stage.allows(stage.least())) return std::nullopt;
    options_.known_cuts = known_cuts;
    options_.start = last_plan_.empty() ? nullptr : &last_plan_;
    const Solution solution = planning.planner->plan(options_).solved.solution;
    if (!solution.feasible) return std::nullopt;
    last_plan_.assign(solution.decisions.begin(), solution.decisions.begin() + stage.sizes());
    return money_a_year(study_, scale_) * (solution.bounds.upper + planning.planner->offset());
  }

  bool can_meet(const PlanLimits& limits) { return best(limits, Objective::nothing).has_value(); }

  /// With the other limits kept. Absent if no value of this one is enough.
  std::optional<double> nearest(PlanLimits limits, LimitName name) {
    const double asked = std::exchange(limits[name].value, loosest(name));
    if (!can_meet(limits)) return std::nullopt;
    if (name != LimitName::budget && name != LimitName::operating_cost)
      return bisect(limits, name, asked);
    const auto least =
        best(limits, name == LimitName::budget ? Objective::investment : Objective::operation);
    if (!least || std::isinf(*least)) return std::nullopt;
    return rounded_outward(name, *least + 1e-6 * std::abs(*least), 6);
  }

 private:
  double bisect(PlanLimits limits, LimitName name, double unmet) {
    // The days' cuts hold at every value, unless the limit is a row of the day.
    KnownCuts cuts;
    const bool keeps_cuts =
        name == LimitName::stress_shed || (!limits.each_day && !joins_days(study_));
    const auto meets = [&](double value) {
      limits[name].value = value;
      return best(limits, Objective::nothing, keeps_cuts ? &cuts : nullptr).has_value();
    };
    double met = name == LimitName::renewable_share ? 0 : loosest(name);
    const double least_scale = name == LimitName::renewable_share ? 0.1 : 1e-3;
    for (int round = 0; round < most_bisections; ++round) {
      if (std::isfinite(met) &&
          (std::abs(met - unmet) <= bracket * std::max(met, least_scale) || options_.stop()))
        break;
      const double value =
          std::isfinite(met) ? (met + unmet) / 2 : std::max(4 * unmet, scale_.power / 8);
      (meets(value) ? met : unmet) = value;
    }
    return rounded_outward(name, met, 4);
  }

  const Study& study_;
  Scale scale_;
  SolveOptions options_;
  Sizes last_plan_;
};

std::string unmet_text(const Study& study, LimitName name, double nearest) {
  const PlanLimit& limit = study.limits[name];
  return located(limit.origin,
                 fmt::format("limits.{} = {:.10g} cannot be met; the nearest that can is {:.10g}",
                             name_of(name, limit_names), limit.value, nearest));
}

}  // namespace

std::string nearest_limits(const Study& study, const SolveOptions& options) {
  std::vector<LimitName> names;
  PlanLimits loose = study.limits;
  for (int i = 0; i < count(limit_names); ++i) {
    const auto name = static_cast<LimitName>(i);
    if (!study.limits[name].is_set()) continue;
    names.push_back(name);
    loose[name].value = loosest(name);
  }
  LimitSearch search(study, options);
  if (names.empty() || !search.can_meet(loose)) return "";

  std::vector<std::string> lines;
  for (const LimitName name : names) {
    if (const auto value = search.nearest(study.limits, name))
      lines.push_back(unmet_text(study, name, *value));
  }
  if (lines.size() == 1) return lines[0];
  if (!lines.empty())
    return fmt::format("Change any one of these, and the others can stay.\n{}",
                       fmt::join(lines, "\n"));

  for (const LimitName name : names) {
    loose[name] = study.limits[name];
    if (search.can_meet(loose)) continue;
    loose[name].value = search.nearest(loose, name).value_or(loosest(name));
    lines.push_back(unmet_text(study, name, loose[name].value));
  }
  return fmt::format("No one change is enough. Each of these takes those above it as made.\n{}",
                     fmt::join(lines, "\n"));
}

}  // namespace firmgrid
