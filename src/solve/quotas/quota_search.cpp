#include "solve/quotas/quota_search.hpp"

#include <algorithm>

#include "solve/benders/samples.hpp"
#include "solve/decomposition.hpp"
#include "solve/quotas/multiplier_search.hpp"
#include "solve/side_constraint.hpp"

namespace firmgrid {
namespace {

/// An excess below the first is within the solvers' tolerances; a mixture is allowed the second.
constexpr double negligible_excess = 7e-7;
constexpr double mixture_leeway = 1e-6;
/// A mixture within the quotas is mostly found in this many runs, if there is one.
constexpr int runs_before_doubt = 2;

/// Evaluates all of a problem's days as one.
class YearOracle {
 public:
  YearOracle(const Problem& problem, Workers& workers, std::vector<DayMemory> memories,
             std::vector<double> duals)
      : problem_(problem),
        workers_(workers),
        memories_(std::move(memories)),
        duals_(std::move(duals)) {
    memories_.resize(problem.days.size());
  }

  DayValue evaluate(const Decisions& point, double accuracy) {
    shortfall_.reset();
    Cut best{-infinity};
    bool doubted = false;
    const Mixture mixture =
        find_mixture({.start = duals_,
                      .leeway = mixture_leeway,
                      .accuracy = 4 * accuracy,
                      .run =
                          [&](const std::vector<double>& duals) {
                            return run(point, duals, 1, accuracy, memories_, best);
                          },
                      .give_up =
                          [&](const Mixture& so_far) {
                            const bool doubtful =
                                so_far.excess > 0 && count(so_far.shares) >= runs_before_doubt;
                            if (!shortfall_ && doubtful && !std::exchange(doubted, true))
                              seek_any_mixture(point);
                            return shortfall_.has_value();
                          }});
    if (!shortfall_) duals_ = mixture.duals;
    return {{mixture.cost}, {std::move(best)}, shortfall_};
  }

  [[nodiscard]] const std::vector<double>& duals() const { return duals_; }
  [[nodiscard]] const std::vector<DayMemory>& memories() const { return memories_; }

 private:
  /// Keeps the run's cut in `best` if it is the highest at the point so far.
  LagrangianRun run(const Decisions& point, const std::vector<double>& duals, double cost_weight,
                    double accuracy, std::vector<DayMemory>& memories, Cut& best) {
    const Multipliers multipliers{multipliers_at(problem_.program, duals).by_quantity, cost_weight};
    std::vector<DayValue> days(problem_.days.size());
    std::vector<std::vector<double>> excesses(days.size());
    const auto keep = [&](int d, DayValue value) { days[d] = std::move(value); };
    evaluate_days(workers_, problem_.days,
                  {problem_.first_stage, every_day(count(days)), point, accuracy, memories, keep},
                  {.multipliers = multipliers, .quota_excesses = &excesses});
    LagrangianRun mean{.excess = std::vector<double>(duals.size())};
    Cut cut{.slopes = std::vector<double>(point.size())};
    for (int k = 0; k < count(duals); ++k)
      cut.constant -=
          duals[k] * (problem_.program.quotas[k].allowance + cost_weight * mixture_leeway);
    for (int d = 0; d < count(days); ++d) {
      const double weight = problem_.days[d].weight;
      const DayValue& day = days[d];
      mean.cost +=
          weight * cost_weight * std::accumulate(day.step_costs.begin(), day.step_costs.end(), 0.0);
      for (int k = 0; k < count(duals); ++k) mean.excess[k] += weight * excesses[d][k];
      const ParameterMap map = problem_.first_stage.map_for(problem_.days[d]);
      map.pull_back(weight, sum_of(day.cuts), cut);
      if (!day.shortfall) continue;
      Cut shortfall{.slopes = std::vector<double>(point.size())};
      map.pull_back(1, *day.shortfall, shortfall);
      if (!shortfall_ || shortfall.at(point) > shortfall_->at(point))
        shortfall_ = std::move(shortfall);
    }
    mean.bound = cut.at(point) +
                 cost_weight * mixture_leeway * std::accumulate(duals.begin(), duals.end(), 0.0);
    if (cut.at(point) > best.at(point)) best = std::move(cut);
    return mean;
  }

  /// Minimises the excess alone, and takes its cut as the shortfall if some must remain.
  void seek_any_mixture(const Decisions& point) {
    if (frugal_memories_.empty()) frugal_memories_ = memories_;
    Cut best{-infinity};
    find_mixture({.start = std::vector<double>(duals_.size(), 1),
                  .most_dual = 1,
                  .accuracy = negligible_excess / 4,
                  .run =
                      [&](const std::vector<double>& duals) {
                        return run(point, duals, 0, 0, frugal_memories_, best);
                      },
                  .give_up =
                      [](const Mixture& so_far) {
                        return so_far.excess <= negligible_excess ||
                               so_far.bound > std::max(so_far.excess / 2, negligible_excess);
                      }});
    if (best.at(point) > negligible_excess) shortfall_ = std::move(best);
  }

  const Problem& problem_;
  Workers& workers_;
  std::vector<DayMemory> memories_;
  std::vector<DayMemory> frugal_memories_;
  std::vector<double> duals_;
  std::optional<Cut> shortfall_;
};

/// The year as one day. The least that each quota's sum can be is a side, whose cuts by day find
/// the edge of the feasible sizes far sooner than the year's would.
Problem as_one_term(const Problem& problem, int threads) {
  Problem year = problem;
  year.days = {Scenario()};
  year.first_stage = problem.first_stage.unmapped();
  for (const Quota& quota : problem.program.quotas) {
    // Shedding everything would meet these.
    if (problem.program.may_shed && quota.name != LimitName::unserved_share) continue;
    year.side_constraints.push_back(std::make_shared<SideConstraint>(
        repriced(problem.program, quota.weights), problem.first_stage, problem.days, Risk(),
        Measure{.weight = 0, .limit = quota.allowance}, threads));
  }
  return year;
}

Solution search_year(const Problem& problem, YearOracle& oracle, Workers& workers,
                     const Decisions& start, const SolveOptions& options) {
  const Problem year = as_one_term(problem, workers.threads());
  const auto evaluate_year = [&](const DayPass& pass) {
    if (!pass.abandon()) pass.keep(0, oracle.evaluate(pass.point, pass.accuracy));
  };
  Subproblems subproblems(year, workers,
                          {fmt::format("year of {} days", problem.days.size()), evaluate_year},
                          Subproblems::Cuts::by_day);
  SolveOptions inner = options;
  inner.report = [&](const Iteration& now) { options.report({now.bounds, count(problem.days)}); };
  return resume_decomposed(year, subproblems, start, inner);
}

/// Moves `start` and `duals` to the optima of ever larger samples.
void start_from_samples(const Problem& problem, Workers& workers, SolveOptions options,
                        Decisions& start, std::vector<double>& duals) {
  options.gap = std::max(options.gap, 2e-3);
  options.checkpoint = nullptr;
  for (const Stage& stage : growing_samples(problem)) {
    if (options.stop()) return;
    Problem few = problem;
    few.days.clear();
    for (int i = 0; i < count(stage.sample.days); ++i)
      few.days.emplace_back(problem.days[stage.sample.days[i]]).weight = stage.sample.weights[i];
    std::ranges::fill(few.first_stage.units, 0);
    YearOracle oracle(few, workers, {}, duals);
    const Solution solution = search_year(few, oracle, workers, start, options);
    if (!solution.feasible) return;
    start = solution.decisions;
    duals = oracle.duals();
  }
}

}  // namespace

Solved solve_with_quotas(const Problem& problem, Workers& workers, const SolveOptions& options) {
  SolveOptions unproved = options;
  unproved.report = [&](const Iteration& now) { options.report({{now.bounds.lower}, now.days}); };
  Solved free = solve_by_days(problem, workers, unproved);
  if (!free.solution.feasible) return free;

  Decisions start = free.solution.decisions;
  std::vector<double> duals(problem.program.quotas.size());
  YearOracle probe(problem, workers, free.memories, duals);
  const double cost =
      probe.evaluate(start, problem.cost_allowance(free.solution.bounds.upper, options.gap) / 20)
          .cost();
  const Bounds met{free.solution.bounds.lower, problem.objective(start, cost)};
  if (met.gap() <= options.gap && problem.measure.excess(start, cost) == 0) {
    return {{true, start, met}, Strategy::decomposed, probe.memories(), probe.duals()};
  }
  duals = probe.duals();
  if (options.start == nullptr) start_from_samples(problem, workers, options, start, duals);
  YearOracle oracle(problem, workers, probe.memories(), duals);
  Solution solution = search_year(problem, oracle, workers, start, options);
  return {std::move(solution), Strategy::decomposed, oracle.memories(), oracle.duals()};
}

double cost_within_quotas(const Problem& problem, Workers& workers, const Solved& solved) {
  std::vector<double> duals = solved.quota_duals;
  duals.resize(problem.program.quotas.size());
  return YearOracle(problem, workers, solved.memories, duals)
      .evaluate(solved.solution.decisions, 2e-8 * problem.program.steps)
      .cost();
}

}  // namespace firmgrid
