#include "solve/benders/search.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// A size this many times the peak demand, and still growing, has no optimum.
constexpr double runaway_size = 1e6;
/// Rounding can keep a gap near zero from closing; this many passes without progress end a descent.
constexpr int most_idle_passes = 30;

std::vector<WeightedCuts> cuts_of(const Sample& sample, const DayBank& bank) {
  std::vector<WeightedCuts> days;
  days.reserve(sample.days.size());
  for (int i = 0; i < count(sample.days); ++i) {
    days.push_back({&bank.cuts(sample.days[i]), sample.weights[i]});
  }
  return days;
}

/// Storage commonly holds a few hours of its power.
std::vector<double> natural_widths(const DayProgram& program) {
  std::vector<double> widths;
  widths.reserve(program.sizes.size());
  for (const Size& size : program.sizes)
    widths.push_back(size.dimension == Dimension::energy ? 4 : 1);
  return widths;
}

}  // namespace

Search::Search(const Problem& problem, const Sample& sample, DayBank& bank,
               const SolveOptions& options)
    : problem_(problem),
      sample_(sample),
      bank_(bank),
      options_(options),
      master_(problem.first_stage, problem.risk, cuts_of(sample, bank), options.seed),
      region_(natural_widths(problem.program), 1) {}

double Search::best_known() const { return std::min(region_.value(), solution_.bounds.upper); }

bool Search::may_stop() const { return (solution_.feasible || only_a_start()) && options_.stop(); }

void Search::raise_bound(double bound) {
  Bounds& bounds = solution_.bounds;
  bounds.lower = std::max(bounds.lower, std::min(bound, bounds.upper));
  options_.report({bounds, count(sample_.days)});
}

bool Search::try_point(const Master::Estimate& trial) {
  const double scale = std::isfinite(best_known()) ? best_known() : problem_.program.steps;
  const auto pass = bank_.price(sample_, trial.point, allowance(scale, options_.gap) / 20,
                                [this] { return may_stop(); });
  if (!pass) return false;
  if (relaxed_) master_.drop_idle_rows();
  master_.add_rows_at(trial.point);
  region_.update(trial.point, pass->objective, pass->feasible, trial.model);
  if (pass->feasible && pass->objective < solution_.bounds.upper &&
      problem_.first_stage.is_whole(trial.point)) {
    solution_ = {true, trial.point, {solution_.bounds.lower, pass->objective}};
  }
  if (std::ranges::any_of(region_.centre(), [](double size) { return size > runaway_size; })) {
    throw Unbounded();
  }
  ++passes_;
  return true;
}

/// Tightens the master until its bound reaches `target`, or it finds that the cuts cannot show it.
Master::Estimate Search::prove(const Box& domain, double target) {
  return master_.minimise(domain, [&](const Master::Estimate& estimate) {
    return estimate.bound >= target || estimate.model < target;
  });
}

/// The model's minimum in the trust region.
Master::Estimate Search::step(const Box& domain) {
  const double best = best_known();
  return master_.minimise(region_.box_within(domain), [&](const Master::Estimate& estimate) {
    const double at_stake =
        std::isfinite(best) ? best - estimate.bound : std::abs(estimate.bound) / 100;
    return estimate.model - estimate.bound <= at_stake / 10;
  });
}

double Search::descend(const Box& domain, Master::Estimate next, double gap) {
  double bound = -infinity;
  for (int idle = 0; idle < most_idle_passes; ++idle) {
    const double before = best_known();
    if (next.bound == infinity || !try_point(next)) break;
    const Sizes tried = std::move(next.point);
    const double best = best_known();
    const double slack = std::isfinite(best) ? allowance(best, gap) : 0;
    const auto saves = [&](double amount) { return next.model < best - amount; };
    next = step(domain);
    if (only_a_start() && std::isfinite(best) && !saves(slack)) break;
    // The bound costs a master solve, so it is sought when it could close the gap or is reported.
    if (!saves(slack) || (relaxed_ && !only_a_start())) {
      const double proved = prove(domain, best - slack).bound;
      if (proved > bound + slack / 100) idle = 0;
      bound = std::max(bound, proved);
    }
    raise_bound(relaxed_ ? bound : -infinity);
    if (bound >= best - slack || may_stop()) break;
    // Once stopped, all that is wanted is a plan in whole units.
    if (relaxed_ && std::isfinite(best) && options_.stop()) break;
    while (!saves(slack / 2) && !region_.covers(domain)) {
      region_.widen();
      next = step(domain);
    }
    if (next.point == tried) break;
    if (!std::isfinite(best) || best < before - slack / 100) idle = 0;
  }
  return next.bound == infinity ? infinity : bound;
}

void Search::solve_relaxed(const Sizes& start, double radius) {
  region_.reset(radius);
  // With whole units, the relaxation only gives cuts and a first bound.
  const double gap = problem_.first_stage.has_units() ? std::max(options_.gap, 1e-3) : options_.gap;
  raise_bound(descend(problem_.first_stage.range, {.point = start}, gap));
}

void Search::solve_whole() {
  relaxed_ = false;
  const FirstStage& first_stage = problem_.first_stage;
  const Bounds& bounds = solution_.bounds;
  const double radius = std::max(region_.radius(), 0.05);
  for (int idle = 0; idle < most_idle_passes; ++idle) {
    if (bounds.lower == infinity || bounds.gap() <= options_.gap || may_stop()) return;
    const double gap =
        std::max(allowance(std::isfinite(bounds.lower) ? bounds.lower : 0, options_.gap),
                 solution_.feasible ? (bounds.upper - bounds.lower) / 2 : 0) /
        4;
    const double lower_before = bounds.lower;
    const Master::Estimate pick = master_.minimise_whole(
        gap, solution_.feasible ? std::optional(solution_.sizes) : std::nullopt,
        [&](double bound, double best) {
          raise_bound(bound);
          return may_stop() || (std::isfinite(best) && options_.stop());
        });
    raise_bound(pick.bound);
    if (pick.point.empty() || bounds.gap() <= options_.gap) return;

    Box domain = first_stage.range;
    for (int i = 0; i < first_stage.sizes(); ++i) {
      if (first_stage.units[i] > 0) domain.lower[i] = domain.upper[i] = pick.point[i];
    }
    // The cuts in the pools may already rule these units out, at no cost in days.
    const double target =
        solution_.feasible ? bounds.upper - allowance(bounds.upper, options_.gap) / 2 : infinity;
    const int passes_before = passes_;
    const Master::Estimate start = prove(domain, target);
    if (start.bound < target) {
      region_.reset(radius);
      descend(domain, start.point.empty() ? pick : start, options_.gap / 2);
    }
    if (passes_ > passes_before || bounds.lower > lower_before || pick.model > pick.bound + 2 * gap)
      idle = 0;
  }
}

}  // namespace firmgrid
