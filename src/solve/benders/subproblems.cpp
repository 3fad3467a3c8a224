#include "solve/benders/subproblems.hpp"

#include <algorithm>
#include <atomic>

#include "solve/side_constraint.hpp"

namespace firmgrid {
namespace {

/// Cuts by step make the most of a few days. Many days are a fine enough model without them.
constexpr int most_parts = 4096;

}  // namespace

Subproblems::Subproblems(const Problem& problem, Workers& workers, Oracle oracle, Cuts cuts)
    : problem_(problem),
      workers_(workers),
      oracle_(std::move(oracle)),
      cuts_(problem.days.size()),
      memories_(problem.days.size()) {
  const int parts = cuts == Cuts::by_step ? problem.program.parts() : 1;
  for (DayCuts& day : cuts_) day.parts.resize(parts * count(cuts_) <= most_parts ? parts : 1);
  if (problem.first_stage.has_links() && gives_costs()) last_served_.resize(cuts_.size());
  for (const auto& side : problem.side_constraints)
    side_constraints_.emplace_back(side->problem, side->workers);
}

void Subproblems::start_like(const Sample& next, const Stage& solved) {
  for (const int day : next.days) {
    if (memories_[day].rows.empty()) memories_[day] = memories_[solved.nearest[day]];
  }
  for (int i = 0; i < count(side_constraints_); ++i)
    side_constraints_[i].start_like(next.side_constraints[i], solved.side_constraints[i]);
}

std::optional<double> Subproblems::known_cost(int day, const Decisions& point,
                                              double accuracy) const {
  if (last_served_.empty()) return std::nullopt;
  const LastValue& last = last_served_[day];
  const bool same = std::ranges::equal(last.parameters,
                                       problem_.first_stage.parameters(problem_.days[day], point),
                                       [](double a, double b) { return std::abs(a - b) < 1e-11; });
  if (!same || (last.accuracy > 2 * accuracy && !problem_.program.curves.empty()))
    return std::nullopt;
  return last.cost;
}

std::optional<Subproblems::Evaluated> Subproblems::evaluate_own_days(
    const Sample& sample, const Decisions& point, double accuracy,
    const std::function<bool()>& abandon) {
  std::vector<double> costs(sample.days.size());
  std::vector<int> open_days;
  std::vector<int> places;  // Of those, in the sample.
  for (int i = 0; i < count(costs); ++i) {
    const std::optional<double> known = known_cost(sample.days[i], point, accuracy);
    costs[i] = known.value_or(0);
    if (known) continue;
    open_days.push_back(sample.days[i]);
    places.push_back(i);
  }
  std::atomic<int> evaluated = 0;
  std::atomic<bool> feasible = true;
  const auto keep = [&](int task, DayValue value) {
    ++evaluated;
    const int day = open_days[task];
    double& cost = costs[places[task]];
    const Parameters given = problem_.first_stage.parameters(problem_.days[day], point);
    Cut whole = sum_of(value.cuts);
    cost = value.shortfall ? whole.at(given) : value.cost();
    if (!last_served_.empty() && !value.shortfall) last_served_[day] = {given, accuracy, cost};
    std::vector<CutPool>& pools = cuts_[day].parts;
    if (pools.size() == 1) value.cuts = {std::move(whole)};
    for (int part = 0; part < count(pools); ++part)
      pools[part].add(std::move(value.cuts[part]), given);
    // An oracle that only searches may have missed what its earlier cuts show.
    double model = 0;
    for (const CutPool& pool : pools) model += pool.highest(given).value;
    if (!gives_costs()) cost = std::max(cost, model);
    if (value.shortfall) {
      feasible = false;
      cuts_[day].shortfall.add(std::move(*value.shortfall), given);
    }
  };
  const DayPass pass{problem_.first_stage, open_days, point, accuracy, memories_, keep, abandon};
  oracle_.evaluate ? oracle_.evaluate(pass) : evaluate_days(workers_, problem_.days, pass);
  if (evaluated < count(open_days)) return std::nullopt;
  return Evaluated{feasible, problem_.risk.of(costs, sample.weights)};
}

std::optional<Pass> Subproblems::evaluate(const Sample& sample, const Decisions& point,
                                          double accuracy, double to_beat,
                                          const std::function<bool()>& abandon) {
  const auto own = evaluate_own_days(sample, point, accuracy, abandon);
  if (!own) return std::nullopt;
  Pass pass{own->served,
            problem_.objective(point, own->risk),
            {problem_.measure.excess(point, own->risk)}};
  if (!side_constraints_.empty() &&
      (pass.objective >= to_beat || (!own->served && std::isfinite(to_beat)))) {
    pass.feasible = false;
    pass.excesses.resize(1 + side_constraints_.size());
    return pass;
  }
  for (int i = 0; i < count(side_constraints_); ++i) {
    Subproblems& side = side_constraints_[i];
    const auto evaluated =
        side.evaluate_own_days(sample.side_constraints[i], point, accuracy, abandon);
    if (!evaluated) return std::nullopt;
    pass.feasible &= evaluated->served;
    pass.excesses.push_back(side.problem_.measure.excess(point, evaluated->risk));
  }
  pass.feasible &= std::ranges::max(pass.excesses) == 0;
  return pass;
}

bool Subproblems::is_unused() const {
  return std::ranges::all_of(cuts_, [](const DayCuts& day) { return day.parts[0].cuts().empty(); });
}

void Subproblems::resume(KnownCuts known) {
  if (known.cuts.size() != cuts_.size()) return;
  cuts_ = std::move(known.cuts);
  memories_ = std::move(known.memories);
  for (int i = 0; i < std::min(count(side_constraints_), count(known.side_constraints)); ++i)
    side_constraints_[i].resume(std::move(known.side_constraints[i]));
}

KnownCuts Subproblems::release() {
  KnownCuts known{std::move(cuts_), std::move(memories_)};
  for (Subproblems& side : side_constraints_) known.side_constraints.push_back(side.release());
  return known;
}

}  // namespace firmgrid
