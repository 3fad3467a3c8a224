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
constexpr double settled_gap = 1e-7;
constexpr int most_settling_passes = 20;

bool runs_away(const Problem& problem, const Decisions& point) {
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

/// An energy is commonly a few hours of a power. A store that carries over may be seasonal: it gets
/// as many hours as cost what its power does.
double natural_hours(const DayProgram& program, const Size& energy) {
  constexpr double few = 4;
  constexpr double season = 1000;
  if (program.carries.empty() || energy.terms.annual_cost <= 0) return few;
  double power_cost = 0;
  for (const Size& size : program.sizes) {
    if (size.owner == energy.owner && size.dimension != Dimension::energy)
      power_cost += size.terms.annual_cost;
  }
  return std::clamp(power_cost / energy.terms.annual_cost, few, season);
}

/// The peak demand, or less at a weak bus.
std::vector<double> natural_widths(const Problem& problem) {
  const DayProgram& program = problem.program;
  LinearFlow flow(program.network);
  std::vector<double> widths(problem.first_stage.decisions(), 1);
  for (int i = 0; i < count(program.sizes); ++i) {
    const Size& size = program.sizes[i];
    const int bus = program.owners[size.owner].bus;
    // A line has no bus, and steps much smaller than a whole unit would only be more.
    if (bus != none && size.terms.unit == 0)
      widths[i] = std::clamp(hosting_capacity(program.network, flow, bus), 1e-3, 1.0);
    if (size.dimension == Dimension::energy) widths[i] *= natural_hours(program, size);
  }
  // A link that has its bounds follows the sizes. One that has none is some energy of a day.
  const FirstStage& stage = problem.first_stage;
  for (int i = 0; i < count(widths); ++i) {
    if (stage.is_link(i))
      widths[i] = stage.range.lower[i] == 0 ? infinity : 4 * program.steps * program.step_hours;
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

std::optional<Pass> Search::evaluate(const Decisions& point) {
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
    options_.checkpoint->note(subproblems_, only_a_start() ? Decisions() : region_.centre(),
                              solution_, last);
}

void Search::try_plan(const Decisions& point) {
  const double best = solution_.bounds.upper;
  const double needed = solution_.feasible ? best - allowance(best, options_.gap) / 10 : infinity;
  if (problem_.first_stage.allows(point) && master_.model_at(point) < needed) evaluate(point);
}

void Search::challenge(const Decisions& relaxed) {
  const FirstStage& stage = problem_.first_stage;
  if (stage.has_fixed_sizes()) return;  // No bound is reported of those.
  const double refuting = refuting_cost(solution_.bounds.lower);
  const double each =
      static_cast<double>(sample_.days.size()) * (stage.map_for(problem_.days[0]).parameters() + 1);
  const int most = static_cast<int>(std::clamp(challenge_work / each, 4.0, 64.0));
  for (const Decisions& rival : rivals_of(stage, solution_, relaxed, most)) {
    if (master_.model_at(rival) < refuting) evaluate(rival);
    if (solution_.bounds.upper < refuting) throw FalseBound(solution_.decisions);
  }
}

Master::Estimate Search::least_at_sizes(const Decisions& point, Box domain) {
  for (int i = 0; i < problem_.first_stage.sizes(); ++i)
    domain.lower[i] = domain.upper[i] = point[i];
  return master_.minimise(domain, [](const Master::Estimate& /*estimate*/) { return false; });
}

void Search::settle_links() {
  if (!solution_.feasible || problem_.measure.weight == 0 || !subproblems_.gives_costs()) return;
  Decisions tried;
  for (int pass = 0; !options_.stop(); ++pass) {
    const Master::Estimate next = least_at_sizes(solution_.decisions, counts_.whole_domain());
    if (next.point.empty()) return;
    const double best = solution_.bounds.upper;
    if (next.model >= best - allowance(best, settled_gap) || pass == most_settling_passes ||
        std::exchange(tried, next.point) == next.point) {
      solution_.link_values = master_.link_values();
      return;
    }
    evaluate(next.point);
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

bool Search::promises(const Descent& descent, double saving) const {
  return descent.next.model < best_known() - saving;
}

bool Search::evaluate_trial(Descent& descent) {
  descent.best_before = best_known();
  descent.tried = std::move(descent.next.point);
  const auto pass = evaluate(descent.tried);
  if (!pass) return false;
  const FirstStage& stage = problem_.first_stage;
  if (stage.has_links() && !stage.has_fixed_sizes() && std::isfinite(region_.value())) {
    const double at_trial = least_at_sizes(descent.tried, descent.domain).model;
    const double at_middle = least_at_sizes(region_.middle(), descent.domain).model;
    region_.follow(descent.tried, master_.merit(*pass), pass->feasible, at_middle - at_trial,
                   at_middle - descent.next.model);
  } else {
    region_.update(descent.tried, master_.merit(*pass), pass->feasible, descent.next.model);
  }
  if (runs_away(problem_, region_.centre())) throw Unbounded();
  ++descent.idle_passes;
  return true;
}

/// The master is solved without its trust region once that promises little, or to show progress.
void Search::update_bound(Descent& descent) {
  const bool slow = whole_domain_ && !only_a_start() && count(sample_.days) >= slow_pass_days;
  if (slow || !promises(descent, slack())) {
    const double proved = prove(descent.domain, best_known() - slack()).bound;
    if (proved > descent.bound + slack() / 100) descent.idle_passes = 1;
    descent.bound = std::max(descent.bound, proved);
  }
  raise_bound(whole_domain_ ? descent.bound : -infinity);
}

/// Once stopped, all that is wanted is a feasible point, to round or to branch on.
bool Search::has_converged(const Descent& descent) const {
  return descent.bound >= best_known() - slack() ||
         (std::isfinite(best_known()) && options_.stop());
}

void Search::widen_until_promising(Descent& descent, double saving) {
  while (!promises(descent, saving) && !region_.covers(descent.domain)) {
    region_.widen();
    descent.next = step(descent.domain);
  }
}

bool Search::has_stalled(Descent& descent) const {
  if (std::isinf(best_known()) || best_known() < descent.best_before - slack() / 100)
    descent.idle_passes = 1;
  return descent.next.point == descent.tried || descent.idle_passes >= most_idle_passes;
}

double Search::descend(Descent descent) {
  while (descent.next.bound < infinity && evaluate_trial(descent)) {
    descent.next = step(descent.domain);
    if (only_a_start() && std::isfinite(best_known()) && !promises(descent, slack())) break;
    update_bound(descent);
    if (has_converged(descent)) break;
    widen_until_promising(descent, slack() / 2);
    if (has_stalled(descent)) break;
  }
  // Later cuts can shut out the centre, so an empty trust region says nothing of the rest.
  return descent.next.bound == infinity && region_.covers(descent.domain) ? infinity
                                                                          : descent.bound;
}

void Search::solve(const Decisions& start, double radius, const Decisions& known) {
  region_.reset(start, radius);
  if (!known.empty() && known != start) try_plan(known);
  const Box domain = counts_.whole_domain();
  raise_bound(descend({domain, {.point = start}}));
  if (solution_.bounds.lower == -infinity && !only_a_start()) {
    raise_bound(prove(domain, -infinity).bound);
  }
}

double Search::solve_within(const Box& domain, const Decisions& start) {
  whole_domain_ = false;
  region_.reset(start, branch_radius);
  // The cuts in the pools may already rule the domain out, at no cost in days.
  const double target = best_known() - slack();
  const double bound = prove(domain, target).bound;
  if (bound >= target) return bound;
  Descent descent{domain, step(domain)};
  widen_until_promising(descent, 0);
  return std::max(bound, descend(std::move(descent)));
}

}  // namespace firmgrid
