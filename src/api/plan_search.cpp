#include "api/plan_search.hpp"

#include <algorithm>

#include "api/failures.hpp"
#include "input/plan_file.hpp"
#include "operation/ceiling.hpp"
#include "solve/rivals.hpp"

namespace firmgrid {
namespace {

constexpr int most_progress_kept = 1000;

SolveOptions solve_options(const Study& study, Watch& watch) {
  return {.gap = std::max(study.solver.gap, least_gap),
          .seed = study.solver.seed,
          .stop = [&watch] { return watch.should_stop(); },
          .seconds_left = [&] { return study.solver.time_limit_seconds - watch.seconds(); }};
}

void keep_progress(std::vector<Progress>& convergence, const Progress& progress) {
  const bool news = convergence.empty() || convergence.back().best != progress.best ||
                    convergence.back().lower_bound != progress.lower_bound;
  if (!news) return;
  if (count(convergence) == most_progress_kept) {
    int position = 0;
    std::erase_if(convergence, [&](const Progress& /*old*/) { return position++ % 2 == 1; });
  }
  convergence.push_back(progress);
}

class PlanSearch {
 public:
  PlanSearch(PlanningModel& planning, const Conditioning& conditioning, const SearchTerms& terms)
      : planning_(planning),
        study_(*planning.study),
        scale_(planning.program.scale),
        ceiling_(conditioning.ceiling()),
        may_raise_(conditioning.may_raise()),
        terms_(terms) {}

  FoundPlan run() {
    // The ceiling protects a bound, and some methods have none.
    const auto dearer = study_.method->traits().guarantee == Guarantee::nothing
                            ? nullptr
                            : capped_study(high_ceiling());
    const auto capped = dearer ? capped_study(ceiling_) : nullptr;
    if (!capped) return search_or_fall_back(*planning_.planner);
    FoundPlan found = search_or_fall_back(*PlanningModel(capped, scale_).planner);
    found.capped = true;
    Planned& planned = found.planned;
    if (planning_.planner->deviates() && leans_on_ceiling(planned, dearer)) {
      if (may_raise_ && !terms_.watch.should_stop())
        throw CeilingTooLow(planned.solved.solution.bounds.lower * money_a_year(study_, scale_));
      Planned in_full = evaluate(*planning_.planner, planned.solved.solution.decisions);
      planned.worst_case = std::move(in_full.worst_case);
      planned.policy = std::move(in_full.policy);
    }
    return found;
  }

 private:
  FoundPlan search_or_fall_back(Planner& planner) {
    try {
      return search(planner);
    } catch (const FalseBound& error) {
      Sizes sizes = *error.rival;
      sizes.resize(planning_.program.sizes.size());
      return {.planned = evaluate(planner, sizes), .refuted = true};
    }
  }

  FoundPlan search(Planner& planner) {
    const Problem& problem = planner.problem();
    const double money = money_a_year(study_, scale_);
    FoundPlan found;
    SolveOptions solving = solve_options(study_, terms_.watch);
    solving.report = [&](const Iteration& now) {
      const Bounds bounds{now.bounds.lower + planner.offset(), now.bounds.upper + planner.offset()};
      const Progress progress{terms_.watch.seconds(),
                              bounds.lower * money,
                              bounds.upper * money,
                              bounds.gap(),
                              now.days,
                              count(problem.days)};
      if (terms_.options.on_progress) terms_.options.on_progress(progress);
      keep_progress(found.convergence, progress);
    };
    terms_.warm_start.lend(problem, solving);
    solving.checkpoint = terms_.checkpointing.for_searches_of(study_, scale_);
    const bool affordable = problem.first_stage.allows(problem.first_stage.least());
    found.planned =
        affordable ? planner.plan(solving) : Planned{{{.bounds = {infinity, infinity}}}};
    if (found.planned.solved.solution.feasible) return found;
    if (!terms_.explains_failure) throw InfeasibleError("no feasible plan");
    solving.checkpoint = nullptr;
    fail_infeasible(planning_, found.planned, solving);
  }

  [[nodiscard]] Planned evaluate(const Planner& planner, const Sizes& sizes) const {
    return planner.evaluate(sizes, solve_options(study_, terms_.watch));
  }

  /// Prices below this need no ceiling.
  [[nodiscard]] double high_ceiling() const { return 2 * std::max(ceiling_, prohibitive_ratio); }

  /// Null if that lowers no price.
  [[nodiscard]] std::shared_ptr<const Study> capped_study(double ceiling) const {
    auto capped = under_ceiling(study_, scale_, ceiling);
    return capped ? std::make_shared<Study>(std::move(*capped)) : nullptr;
  }

  /// Whether a worst case or a policy uses more than a rounding error of what the ceiling made
  /// cheap. If not, its cost is the true one.
  [[nodiscard]] bool leans_on_ceiling(
      const Planned& planned, const std::shared_ptr<const Study>& under_high_ceiling) const {
    const auto cost_of = [](const Planned& plan) {
      return plan.policy ? plan.policy->cost : plan.worst_case ? plan.worst_case->found : infinity;
    };
    PlanningModel dearer(under_high_ceiling, scale_);
    const double cost = cost_of(evaluate(*dearer.planner, planned.solved.solution.decisions));
    const double rounding =
        1e-6 * high_ceiling() * dearer.program.step_hours / count(dearer.planner->problem().days);
    return cost - cost_of(planned) > rounding + allowance(cost, study_.solver.gap);
  }

  PlanningModel& planning_;  ///< At the case's own prices.
  const Study& study_;
  Scale scale_;
  double ceiling_;
  bool may_raise_;
  const SearchTerms& terms_;
};

}  // namespace

FoundPlan search_for_plan(PlanningModel& planning, const Conditioning& conditioning,
                          const SearchTerms& terms) {
  return PlanSearch(planning, conditioning, terms).run();
}

FoundPlan read_given_plan(PlanningModel& planning, const std::filesystem::path& file,
                          Watch& watch) {
  FoundPlan found{.given = true};
  const Sizes sizes = read_plan(file, *planning.study, planning.program, found.warnings);
  planning.planner->read_saved(file, found.warnings);
  found.planned = planning.planner->evaluate(sizes, solve_options(*planning.study, watch));
  return found;
}

}  // namespace firmgrid
