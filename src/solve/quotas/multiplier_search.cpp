#include "solve/quotas/multiplier_search.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// Each round adds a vertex, and a few settle it; this only guards against rounding.
constexpr int most_dual_rounds = 60;

/// Sets the shares, the cost and the excess.
void mix(const std::vector<LagrangianRun>& runs, const MultiplierSearch& search, lp::Solver& solver,
         Mixture& mixture) {
  lp::Program program;
  for (const LagrangianRun& run : runs) program.add_column(run.cost - runs[0].cost, 0, infinity);
  for (int k = 0; k < count(search.start); ++k) {
    for (int r = 0; r < count(runs); ++r) program.add_entry(r, runs[r].excess[k]);
    program.add_entry(program.add_column(search.most_dual, 0, infinity), -1);
    program.end_row(-infinity, search.leeway);
  }
  for (int r = 0; r < count(runs); ++r) program.add_entry(r, 1);
  program.end_row(1, 1);
  solver.load(program);
  if (solver.solve() != lp::Status::optimal)
    throw std::runtime_error("HiGHS found no mixture of dispatches, though there always is one");
  const std::vector<double>& columns = solver.solution().columns;
  mixture.shares.assign(columns.begin(), columns.begin() + count(runs));
  mixture.cost = runs[0].cost;
  for (int r = 0; r < count(runs); ++r) mixture.cost += columns[r] * program.cost[r];
  mixture.excess = std::accumulate(columns.begin() + count(runs), columns.end(), 0.0);
}

/// The duals that the runs so far make best, within `reach` of the start.
std::vector<double> next_duals(const std::vector<LagrangianRun>& runs,
                               const MultiplierSearch& search, double reach, lp::Solver& solver) {
  lp::Program program;
  for (const double start : search.start) {
    const double width = reach * (start + 0.5);
    program.add_column(0, std::max(0.0, start - width), std::min(start + width, search.most_dual));
  }
  const int bound = program.add_column(-1, -infinity, infinity);
  for (const LagrangianRun& run : runs) {
    for (int k = 0; k < bound; ++k) program.add_entry(k, search.leeway - run.excess[k]);
    program.add_entry(bound, 1);
    program.end_row(-infinity, run.cost - runs[0].cost);
  }
  solver.load(program);
  if (solver.solve() != lp::Status::optimal) return search.start;
  std::vector<double> duals(solver.solution().columns.begin(),
                            solver.solution().columns.begin() + bound);
  for (double& dual : duals) dual = std::max(dual, 0.0);
  return duals;
}

}  // namespace

Mixture find_mixture(const MultiplierSearch& search) {
  lp::Solver solver(lp::Workload::many_small);
  solver.set_feasibility_tolerance(1e-10);
  std::vector<LagrangianRun> runs;
  std::vector<double> duals = search.start;
  Mixture mixture;
  for (double reach = 0.03; count(runs) < most_dual_rounds; reach *= 4) {
    const LagrangianRun& run = runs.emplace_back(search.run(duals));
    const double bound =
        run.bound - search.leeway * std::accumulate(duals.begin(), duals.end(), 0.0);
    if (bound > mixture.bound) std::tie(mixture.bound, mixture.duals) = std::tie(bound, duals);
    mix(runs, search, solver, mixture);
    const double upper = mixture.cost + search.most_dual * mixture.excess;
    if (upper - mixture.bound <= search.accuracy || search.give_up(mixture)) break;
    std::vector<double> next = next_duals(runs, search, reach, solver);
    if (next == duals) break;
    duals = std::move(next);
  }
  return mixture;
}

Multipliers multipliers_at(const DayProgram& program, const std::vector<double>& duals) {
  Multipliers multipliers{std::vector<double>(program.quantities.size())};
  for (int k = 0; k < count(duals); ++k) {
    for (int q = 0; q < count(program.quantities); ++q)
      multipliers.by_quantity[q] += duals[k] * program.quotas[k].weights[q];
  }
  return multipliers;
}

std::vector<double> quota_excess(const WorkingDay& day) {
  std::vector<double> excess;
  for (const Quota& quota : day.program.quotas) {
    double& sum = excess.emplace_back(-quota.allowance);
    for (int j = 0; j < count(day.values); ++j)
      sum += quota.weights[j / day.program.steps] * day.values[j];
  }
  return excess;
}

}  // namespace firmgrid
