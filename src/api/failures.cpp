#include "api/failures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assess/diagnosis.hpp"
#include "assess/nearest_limits.hpp"

namespace firmgrid {
namespace {

/// Why the days cannot be served, even at the best sizes that the budget allows.
std::string explain_days(PlanningModel& planning, const Planned& planned,
                         const SolveOptions& solving) {
  const Study& study = *planning.study;
  const FirstStage& stage = planning.planner->problem().first_stage;
  if (const double least = stage.capital(stage.least()); !stage.allows(stage.least())) {
    return located(study.limits[LimitName::budget].origin,
                   fmt::format("no feasible plan: the least that must be built (each build's min) "
                               "costs {:.10g}, which is {:.10g} more than limits.budget",
                               least, least - stage.budget));
  }
  if (std::string why = planning.planner->explain_failure(planned); !why.empty()) return why;
  Problem failed = planning.planner->problem();
  failed.days.insert(failed.days.end(), planned.unserved.begin(), planned.unserved.end());
  return explain_infeasibility(study, failed, planning.workers, solving);
}

}  // namespace

void fail_unbounded(const Study& study, const DayProgram& program) {
  std::vector<std::string> names;
  Origin origin{study.file};
  for (const Size& size : program.sizes) {
    if (std::isfinite(size.terms.max)) continue;
    if (names.empty()) origin = size.terms.origin;
    names.push_back(program.owners[size.owner].name);
  }
  if (names.empty() && !study.grids.empty()) origin = study.grids[0].origin;
  names.erase(std::unique(names.begin(), names.end()), names.end());
  fail(origin, "the profit has no end, so there is no best plan; {}",
       names.empty() ? "give the grid connections an import_limit or export_limit"
                     : fmt::format("give the grid a limit, or a max to what may be built of \"{}\"",
                                   fmt::join(names, "\", \"")));
}

void fail_infeasible(PlanningModel& planning, const Planned& planned, const SolveOptions& solving) {
  const Study& study = *planning.study;
  if (planned.solved.solution.bounds.lower < infinity &&
      study.method->traits().guarantee == Guarantee::optimum) {
    throw std::runtime_error(
        "the search stalled before it found a feasible plan or proved that there is none; try the "
        "other solver.strategy");
  }
  const std::string nearest = nearest_limits(study, solving);
  if (nearest.empty()) throw InfeasibleError(explain_days(planning, planned, solving));
  bool only_the_budget = true;
  for (int i = 1; i < count(limit_names); ++i)
    only_the_budget &= !study.limits[static_cast<LimitName>(i)].is_set();
  const bool proved = planned.solved.solution.bounds.lower == infinity;
  throw InfeasibleError(fmt::format(
      "{}\n{}",
      only_the_budget
          ? explain_days(planning, planned, solving)
          : located({study.file},
                    proved ? "no feasible plan within the limits."
                           : "no feasible plan was found within the limits, margin included."),
      nearest));
}

}  // namespace firmgrid
