#include "api/frontier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "api/preparation.hpp"
#include "api/runs.hpp"

namespace firmgrid {
namespace {

constexpr int most_frontier_points = 1000;

class Tracer {
 public:
  Tracer(const std::shared_ptr<const Study>& study, const RunOptions& options)
      : study_(prepared(study, options.interrupted)), options_(options) {}

  Outcome plan(Objective objective, double budget, bool tested) {
    auto study = std::make_shared<Study>(*study_);
    study->objective = objective;
    study->limits[LimitName::budget].value = budget;
    return run_plan(study, options_, {&warm_start_, tested ? Depth::tested : Depth::evaluated});
  }

  /// Without a budget, twice the capital of the plan of least total cost, which so lies in the
  /// middle; but no more than still lowers the operating cost.
  double last_budget(double least) {
    const PlanLimit& budget = study_->limits[LimitName::budget];
    if (budget.is_set()) return budget.value;
    const double capital = plan(Objective::total, infinity, false).cost.capital;
    return plan(Objective::operation, capital > 1.01 * least ? 2 * capital - least : infinity,
                false)
               .cost.capital *
           (1 + 1e-7);
  }

  void follow_trend() { warm_start_.follow_trend(); }

 private:
  std::shared_ptr<const Study> study_;
  const RunOptions& options_;
  WarmStart warm_start_;
};

void require_capex(const Study& study, Warnings& warnings) {
  const DayProgram program = write_day(study, choose_scale(study));
  if (std::ranges::none_of(program.sizes, [](const Size& size) { return size.terms.capex > 0; })) {
    fail({study.file},
         "a frontier weighs capital cost against operating cost, but nothing that may be built has "
         "a capex");
  }
  const auto free = std::ranges::find_if(program.sizes, [](const Size& size) {
    return size.terms.capex == 0 && size.terms.annual_cost > 0;
  });
  if (free != program.sizes.end()) {
    warnings.push_back(located(free->terms.origin,
                               fmt::format("\"{}\" has no capex, so the frontier takes it as free",
                                           program.owners[free->owner].name)));
  }
}

/// As when the budget has grown by less than a unit costs, or past all use.
bool repeats_last_plan(const SweepTable& table) {
  if (table.points.size() < 2) return false;
  const std::optional<Outcome>& now = table.points.back().outcome;
  const std::optional<Outcome>& before = table.points[table.points.size() - 2].outcome;
  return now && before &&
         std::abs(now->cost.capital - before->cost.capital) <= 1e-6 * now->cost.capital;
}

}  // namespace

SweepTable run_frontier(const std::shared_ptr<const Study>& study, const FrontierOptions& frontier,
                        const RunOptions& options) {
  if (frontier.points < 2 || frontier.points > most_frontier_points) {
    throw InputError(fmt::format("a frontier has from 2 to {} points, not {}", most_frontier_points,
                                 frontier.points));
  }
  if (const MethodTraits traits = study->method->traits(); traits.total_cost_only)
    fail(study->method.origin, "the {} method minimises only the total cost, so it has no frontier",
         traits.name);
  SweepTable table{.keys = {"limits.budget"}, .is_frontier = true, .warnings = study->warnings};
  require_capex(*study, table.warnings);
  Tracer tracer(study, options);
  // A hair more, so that rounding does not shut out the plan that set it.
  const double least =
      (1 + 1e-7) * tracer.plan(Objective::investment, study->limits[LimitName::budget].value, false)
                       .cost.capital;
  const double most = std::max(least, tracer.last_budget(least));

  tracer.follow_trend();
  for (int p = 0; p < frontier.points; ++p) {
    if (p > 0 && options.interrupted && options.interrupted()) {
      table.warnings.push_back(
          fmt::format("interrupted after {} of {} points", p, frontier.points));
      table.status = Status::interrupted;
      break;
    }
    const double budget = std::lerp(least, most, p / (frontier.points - 1.0));
    SweepPoint& point = table.points.emplace_back(SweepPoint{{fmt::format("{:.10g}", budget)}});
    try {
      table.keep(point, tracer.plan(Objective::operation, budget, frontier.tested));
    } catch (const InfeasibleError& error) {
      table.warn(point, error.what());
    }
    if (repeats_last_plan(table)) table.points.pop_back();
  }
  return table;
}

}  // namespace firmgrid
