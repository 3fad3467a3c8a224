#include "assess/quota_policy.hpp"

#include <algorithm>

#include "solve/quotas/multiplier_search.hpp"

namespace firmgrid {
namespace {

/// More than the search allows, so that a plan on the edge of a quota still meets it.
constexpr double replay_leeway = 1.5e-6;

void add_scaled(std::vector<double>& sum, double share, const std::vector<double>& other) {
  sum.resize(other.size());
  for (int i = 0; i < count(other); ++i) sum[i] += share * other[i];
}

void add_events(std::vector<Event>& sum, double share, const std::vector<Event>& other) {
  const auto place = [](const Event& event) { return std::pair(event.owner, event.step); };
  for (const Event& event : other) {
    auto at = std::ranges::lower_bound(sum, place(event), {}, place);
    if (at == sum.end() || place(*at) != place(event))
      at = sum.insert(at, {event.owner, event.step});
    at->amount += share * event.amount;
  }
}

void blend(std::vector<DayRun>& sums, double share, const std::vector<DayRun>& runs) {
  sums.resize(runs.size());
  for (int d = 0; d < count(runs); ++d) {
    DayRun& sum = sums[d];
    const DayRun& run = runs[d];
    sum.day = run.day;
    sum.cost += share * run.cost;
    sum.shed_energy += share * run.shed_energy;
    sum.shed_cost += share * run.shed_cost;
    sum.energies.add(share, run.energies);
    for (const auto figures :
         {&DayRun::owner_costs, &DayRun::owner_energy, &DayRun::table, &DayRun::quota_excess})
      add_scaled(sum.*figures, share, run.*figures);
    add_events(sum.sheds, share, run.sheds);
    add_events(sum.overlaps, share, run.overlaps);
    if (sum.overruns.empty()) sum.overruns = run.overruns;
    if (sum.violations.empty()) sum.violations = run.violations;
  }
}

}  // namespace

QuotaPolicy settle_policy(PlanningModel& planning, const Solved& solved,
                          std::vector<DayRun>& runs) {
  return settle_policy(planning, solved, planning.planner->problem().days, runs);
}

QuotaPolicy settle_policy(Dispatcher& planning, const Solved& solved, const Scenarios& days,
                          std::vector<DayRun>& runs) {
  const DayProgram& program = planning.program;
  const auto run_at = [&](const std::vector<double>& duals) {
    return replay(*planning.study, planning.workers, solved.solution.decisions, days,
                  solved.memories, multipliers_at(program, duals));
  };
  if (program.quotas.empty()) {
    runs = run_at({});
    return {};
  }
  std::vector<std::pair<std::vector<double>, std::vector<DayRun>>> tried;
  MultiplierSearch search{
      .start = solved.quota_duals,
      .leeway = replay_leeway,
      .accuracy = allowance(program.steps, std::min(planning.study->solver.gap, 1e-5)) / 100};
  search.start.resize(program.quotas.size());
  search.run = [&](const std::vector<double>& duals) {
    LagrangianRun mean;
    for (const DayRun& run : tried.emplace_back(duals, run_at(duals)).second) {
      mean.cost += run.day.weight * run.cost / program.scale.money;
      add_scaled(mean.excess, run.day.weight, run.quota_excess);
    }
    mean.bound = std::inner_product(duals.begin(), duals.end(), mean.excess.begin(), mean.cost);
    return mean;
  };
  const Mixture mixture = find_mixture(search);
  QuotaPolicy policy{.parts = {}};
  for (int r = 0; r < count(tried); ++r) {
    if (mixture.shares[r] < 1e-12) continue;
    policy.parts.push_back({mixture.shares[r], tried[r].first});
    blend(runs, mixture.shares[r], tried[r].second);
  }
  return policy;
}

std::vector<DayRun> replay(Dispatcher& dispatcher, const Sizes& sizes, const Scenarios& days,
                           const QuotaPolicy& policy) {
  std::vector<DayRun> blended;
  for (const auto& [share, duals] : policy.parts) {
    std::vector<DayRun> runs = replay(*dispatcher.study, dispatcher.workers, sizes, days, {},
                                      multipliers_at(dispatcher.program, duals));
    if (policy.parts.size() == 1) return runs;
    blend(blended, share, runs);
  }
  return blended;
}

}  // namespace firmgrid
