#include "solve/benders/search.hpp"

#include <algorithm>
#include <cmath>

#include "solve/checkpoint.hpp"
#include "solve/rivals.hpp"

namespace firmgrid {
namespace {

/// A size without a limit that is this many times the peak demand, and still growing, has no
/// optimum.
constexpr double runaway_size = 1e6;
/// Rounding can keep a gap near zero from closing; this many passes without progress end a descent.
constexpr int most_idle_passes = 30;
/// From this many days on, a pass takes long enough to be worth a bound of its own to show.
constexpr int slow_pass_days = 50;
/// Of the trust region, at the start of a branch.
constexpr double branch_radius = 0.05;
/// In days times sizes, summed over the rivals of a plan.
constexpr double challenge_work = 2e5;

bool runs_away(const Problem& problem, const Sizes& point) {
  for (int i = 0; i < count(problem.program.sizes); ++i) {
    if (point[i] > runaway_size && std::isinf(problem.first_stage.range.upper[i])) return true;
  }
  return false;
}

/// The injection at a bus that takes its voltage across the whole band allowed.
double hosting_capacity(const LinearNetwork& network, LinearFlow& flow, int bus) {
  double band = 0;
  const NetworkLimit* voltage = nullptr;
  for (const NetworkLimit& limit : network.limits) {
    if (limit.kind == LimitKind::rating || limit.element != bus) continue;
    band += limit.bound;
    voltage = &limit;
  }
  if (voltage == nullptr || band <= 0) return infinity;
  const double sensitivity =
      std::abs(flow.gradient(voltage->entries).by_node[network.active_node(bus)]);
  return sensitivity > 0 ? band / sensitivity : infinity;
}

/// The peak demand, or less at a weak bus. Storage commonly holds a few hours of its power.
std::vector<double> natural_widths(const Problem& problem) {
  const DayProgram& program = problem.program;
  LinearFlow flow(program.network);
  std::vector<double> widths(problem.first_stage.sizes(), 1);
  for (int i = 0; i < count(program.sizes); ++i) {
    const Size& size = program.sizes[i];
    const int bus = program.owners[size.owner].bus;
    // A line has no bus, and steps much smaller than a whole unit would only be more.
    if (bus != none && size.terms.unit == 0)
      widths[i] = std::clamp(hosting_capacity(program.network, flow, bus), 1e-3, 1.0);
    if (size.dimension == Dimension::energy) widths[i] *= 4;
  }
  return widths;
}

}  // namespace

Search::Search(const Problem& problem, const Sample& sample, Subproblems& subproblems,
               const SolveOptions& options)
    : problem_(problem),
      sample_(sample),
      subproblems_(subproblems),
      options_(options),
      counts_(problem.first_stage, problem.program),
      master_(subproblems, sample, counts_.sums(), options.seed),
      region_(natural_widths(problem)) {}

double Search::best_known() const { return std::min(region_.value(), solution_.bounds.upper); }

/// A fractional centre well below the best plan will be branched on, so it need not be exact.
double Search::slack() const {
  const double best = best_known();
  if (std::isinf(best)) return 0;
  const double rough =
      solution_.feasible ? (solution_.bounds.upper - best) / 5 : allowance(best, 1e-3);
  return std::max(allowance(best, options_.gap), rough);
}

bool Search::may_stop() const { return (solution_.feasible || only_a_start()) && options_.stop(); }

void Search::raise_bound(double bound) {
  Bounds& bounds = solution_.bounds;
  bounds.lower = std::max(bounds.lower, std::min(bound, bounds.upper));
  options_.report({bounds, count(sample_.days)});
}

std::optional<Pass> Search::evaluate(const Sizes& point) {
  const double scale = std::isfinite(best_known()) ? best_known() : problem_.program.steps;
  // A whole point may be the best plan without beating a fractional centre.
  const double to_beat = problem_.first_stage.is_whole(point) && problem_.first_stage.has_units()
                             ? solution_.bounds.upper
                             : region_.value();
  auto pass =
      subproblems_.evaluate(sample_, point, problem_.cost_allowance(scale, options_.gap) / 20,
                            to_beat, [this] { return may_stop(); });
  if (!pass) return pass;
  master_.drop_idle_rows();
  master_.add_rows_at(point);
  if (pass->feasible && pass->objective < solution_.bounds.upper &&
      problem_.first_stage.is_whole(point)) {
    solution_ = {true, point, {solution_.bounds.lower, pass->objective}};
  }
  save(false);
  return pass;
}

void Search::save(bool last) const {
  if (options_.checkpoint != nullptr)
    options_.checkpoint->note(subproblems_, only_a_start() ? Sizes() : region_.centre(), solution_,
                              last);
}

void Search::try_plan(const Sizes& point) {
  const double best = solution_.bounds.upper;
  const double needed = solution_.feasible ? best - allowance(best, options_.gap) / 10 : infinity;
  if (problem_.first_stage.allows(point) && master_.model_at(point) < needed) evaluate(point);
}

void Search::challenge(const Sizes& relaxed) {
  const FirstStage& stage = problem_.first_stage;
  const double refuting = refuting_cost(solution_.bounds.lower);
  const double each = static_cast<double>(sample_.days.size()) * (stage.sizes() + 1);
  const int most = static_cast<int>(std::clamp(challenge_work / each, 4.0, 64.0));
  for (const Sizes& rival : rivals_of(stage, solution_, relaxed, most)) {
    if (master_.model_at(rival) < refuting) evaluate(rival);
    if (solution_.bounds.upper < refuting) throw FalseBound(solution_.sizes);
  }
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
  return master_.minimise(
      region_.box_within(domain),
      [&](const Master::Estimate& estimate) {
        const double at_stake =
            std::isfinite(best) ? best - estimate.bound : std::abs(estimate.bound) / 100;
        return at_stake <= 0 || estimate.model - estimate.bound <= at_stake / 10;
      },
      std::isfinite(best) ? slack() / 4 : infinity);
}

double Search::descend(const Box& domain, Master::Estimate next) {
  double bound = -infinity;
  for (int idle = 0; idle < most_idle_passes && next.bound < infinity; ++idle) {
    const double before = best_known();
    const Sizes tried = std::move(next.point);
    const auto pass = evaluate(tried);
    if (!pass) break;
    region_.update(tried, master_.merit(*pass), pass->feasible, next.model);
    if (runs_away(problem_, region_.centre())) throw Unbounded();

    const double best = best_known();
    const double allowed = slack();
    const auto saves = [&](double amount) { return next.model < best - amount; };
    next = step(domain);
    if (only_a_start() && std::isfinite(best) && !saves(allowed)) break;
    if (!saves(allowed) ||
        (whole_domain_ && !only_a_start() && count(sample_.days) >= slow_pass_days)) {
      const double proved = prove(domain, best - allowed).bound;
      if (proved > bound + allowed / 100) idle = 0;
      bound = std::max(bound, proved);
    }
    raise_bound(whole_domain_ ? bound : -infinity);
    // Once stopped, all that is wanted is a feasible point, to round or to branch on.
    if (bound >= best - allowed || (std::isfinite(best) && options_.stop())) break;
    while (!saves(allowed / 2) && !region_.covers(domain)) {
      region_.widen();
      next = step(domain);
    }
    if (next.point == tried) break;
    if (!std::isfinite(best) || best < before - allowed / 100) idle = 0;
  }
  // Later cuts can shut out the centre, so an empty trust region says nothing of the rest.
  return next.bound == infinity && region_.covers(domain) ? infinity : bound;
}

void Search::solve(const Sizes& start, double radius, const Sizes& known) {
  region_.reset(start, radius);
  if (!known.empty() && known != start) try_plan(known);
  const Box domain = counts_.whole_domain();
  raise_bound(descend(domain, {.point = start}));
  if (solution_.bounds.lower == -infinity && !only_a_start()) {
    raise_bound(prove(domain, -infinity).bound);
  }
}

double Search::solve_within(const Box& domain, const Sizes& start) {
  whole_domain_ = false;
  region_.reset(start, branch_radius);
  // The cuts in the pools may already rule the domain out, at no cost in days.
  const double target = best_known() - slack();
  const double bound = prove(domain, target).bound;
  if (bound >= target) return bound;
  Master::Estimate next = step(domain);
  while (next.model >= best_known() && !region_.covers(domain)) {
    region_.widen();
    next = step(domain);
  }
  return std::max(bound, descend(domain, std::move(next)));
}

}  // namespace firmgrid
