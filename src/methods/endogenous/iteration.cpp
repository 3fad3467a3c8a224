#include "methods/endogenous/iteration.hpp"

#include <algorithm>
#include <cmath>

#include "solve/quotas/quota_search.hpp"

namespace firmgrid {
namespace {

constexpr int most_iterations = 10;
constexpr int most_pushes = 8;
constexpr int easing_rounds = 6;
/// A day whose largest price is this many times the median day's has a spike.
constexpr double spike_ratio = 1.25;
/// In peak demands: the first push is as hard as if a move this long would end the spikes.
constexpr double first_push_reach = 10;
constexpr double push_growth = 3;

/// A plan with its own slopes.
struct Iterate {
  Sizes sizes;
  std::vector<DaySlopes> days;
  double mean_cost = 0;
};

class MarginSearch {
 public:
  MarginSearch(const Problem& problem, const Study& study, const MarginSettings& settings,
               Workers& workers, const SolveOptions& options, const ProblemSolver& solver)
      : problem_(problem),
        trial_problem_(problem),
        study_(study),
        settings_(settings),
        workers_(workers),
        options_(options),
        inner_(options),
        solver_(solver) {
    if (inner_.known_cuts == nullptr) inner_.known_cuts = &cuts_;
    inner_.report = [this](const Iteration& now) {
      options_.report(
          {{solves_ == 0 ? now.bounds.lower : bounds().lower, bounds().upper}, now.days});
    };
  }

  Planned run() {
    std::vector<Slopes> tried;
    while (count(tried) < most_iterations && !finished() && solve()) {
      const Slopes slopes = steepest(latest_.days);
      if (std::ranges::count(tried, slopes) > 0) break;
      tried.push_back(slopes);
      trial_problem_.measure.margin = margin(slopes);
    }
    if (best_.solved.solution.feasible) latest_ = best_iterate_;
    try {
      if (!latest_.days.empty()) push_off_spikes();
    } catch (const Unbounded&) {
      // The push made something without a max look profitable; the plans so far stand.
    }
    return std::move(best_);
  }

 private:
  Bounds& bounds() { return best_.solved.solution.bounds; }
  bool finished() {
    return best_.solved.solution.feasible && (bounds().gap() <= options_.gap || options_.stop());
  }
  [[nodiscard]] Cut margin(const Slopes& slopes) const {
    return margin_of(study_, settings_, problem_.program, count(study_.train), slopes);
  }

  /// Solves the problem as it is now posed, and evaluates that plan. False if there is none.
  bool solve() {
    Planned planned = solver_(trial_problem_, inner_);
    const bool feasible = planned.solved.solution.feasible;
    if (solves_++ == 0) bounds().lower = planned.solved.solution.bounds.lower;
    if (feasible) offer(std::move(planned));
    return feasible;
  }

  /// Evaluates a plan with its own slopes, and keeps it if it is the best so far.
  void offer(Planned planned) {
    Solution& solution = planned.solved.solution;
    latest_ = {solution.decisions, slopes_by_day(problem_, workers_, solution.decisions)};
    inner_.start = &latest_.sizes;
    for (int d = 0; d < count(latest_.days); ++d)
      latest_.mean_cost += problem_.days[d].weight * latest_.days[d].cost;
    if (!problem_.program.quotas.empty())
      latest_.mean_cost = cost_within_quotas(problem_, workers_, planned.solved);
    const double cost = latest_.mean_cost + margin(steepest(latest_.days)).at(latest_.sizes);
    const double objective = problem_.objective(latest_.sizes, cost);
    if (problem_.measure.excess(latest_.sizes, cost) <= problem_.measure.tolerance() &&
        objective < bounds().upper) {
      solution.bounds = {bounds().lower, objective};
      best_ = std::move(planned);
      best_iterate_ = latest_;
      options_.report({bounds(), count(problem_.days)});
    }
  }

  /// The slope, by the sizes, of what the days with prices above `cap` would save if load could be
  /// shed at that price. Scaled to a largest entry of 1; empty if no size helps.
  std::vector<double> spike_gradient(double cap) {
    DayProgram capped = problem_.program;
    for (int j = 0; j < count(capped.variables); ++j) {
      if (capped.quantity_of(j).role == Role::shed) capped.variables[j].price = cap;
    }
    capped.may_shed = true;
    Workers relief(capped, workers_.threads());
    std::vector<Cut> by_day(problem_.days.size());
    for (const auto& [workers, sign] : {std::pair(&workers_, 1), std::pair(&relief, -1)}) {
      workers->run(count(by_day), [&, weight = sign](int d, DaySolver& solver) {
        DayMemory memory;
        if (latest_.days[d].slopes.load <= cap) return;
        const Scenario& day = problem_.days[d];
        const Parameters given = problem_.first_stage.parameters(day, latest_.sizes);
        by_day[d].add(weight, sum_of(solver.evaluate(given, day.inputs, memory, 1e-6).cuts));
      });
    }
    std::vector<double> gradient = sum_of(by_day).slopes;
    gradient.resize(problem_.program.sizes.size());
    double largest = 0;
    for (const double slope : gradient) largest = std::max(largest, std::abs(slope));
    if (largest < 1e-9) return {};
    for (double& slope : gradient) slope /= largest;
    return gradient;
  }

  /// One hour near congestion can set the margin of the whole year, and the iteration cannot see
  /// that, as it holds the slopes fixed. So plan with the slopes of the ordinary days, and lean
  /// ever harder on the sizes that relieve the others, for as long as that could pay.
  void push_off_spikes() {
    std::vector<DaySlopes> ordinary = latest_.days;
    std::ranges::sort(ordinary, {}, [](const DaySlopes& day) { return day.slopes.load; });
    const double cap = spike_ratio * ordinary[(ordinary.size() - 1) / 2].slopes.load;
    std::erase_if(ordinary, [&](const DaySlopes& day) { return day.slopes.load > cap; });
    const Cut calm = trial_problem_.measure.margin = margin(steepest(ordinary));
    const double at_stake =
        margin(steepest(latest_.days)).at(latest_.sizes) - calm.at(latest_.sizes);
    // Where only a limit holds the operating cost, the stake is some share of the investment.
    double force =
        (problem_.measure.weight > 0 ? at_stake : problem_.first_stage.cost(latest_.sizes) / 4) /
        first_push_reach;
    if (force <= 0 || (problem_.measure.weight == 0 && !problem_.measure.is_limited())) return;

    const Sizes origin = latest_.sizes;
    for (int push = 0; push < most_pushes && !finished() && steepest(latest_.days).load > cap;
         ++push, force *= push_growth) {
      const std::vector<double> gradient = spike_gradient(cap);
      for (int i = 0; i < count(gradient); ++i)
        trial_problem_.first_stage.costs[i] += force * gradient[i];
      if (gradient.empty() || !solve()) return;
      if (problem_.objective(latest_.sizes, latest_.mean_cost + calm.at(latest_.sizes)) >=
          bounds().upper)
        return;
    }
    if (best_.solved.solution.feasible && best_iterate_.sizes != origin &&
        !problem_.first_stage.has_units())
      ease_back(origin);
  }

  /// A push overshoots. The plans between it and its origin keep every limit that is convex, so
  /// bisect toward the origin for as long as that is cheaper.
  void ease_back(Sizes spiky) {
    Planned between = best_;
    Sizes calm = best_iterate_.sizes;
    for (int round = 0; round < easing_rounds && !finished(); ++round) {
      Sizes& sizes = between.solved.solution.decisions;
      for (int i = 0; i < count(sizes); ++i) sizes[i] = std::midpoint(spiky[i], calm[i]);
      offer(between);
      (best_iterate_.sizes == sizes ? calm : spiky) = sizes;
    }
  }

  const Problem& problem_;
  Problem trial_problem_;
  const Study& study_;
  const MarginSettings& settings_;
  Workers& workers_;
  const SolveOptions& options_;
  SolveOptions inner_;
  const ProblemSolver& solver_;
  KnownCuts cuts_;
  int solves_ = 0;
  Iterate latest_;
  Iterate best_iterate_;
  Planned best_;
};

}  // namespace

Planned plan_with_margin(const Problem& problem, const Study& study, const MarginSettings& settings,
                         Workers& workers, const SolveOptions& options,
                         const ProblemSolver& solver) {
  return MarginSearch(problem, study, settings, workers, options, solver).run();
}

}  // namespace firmgrid
