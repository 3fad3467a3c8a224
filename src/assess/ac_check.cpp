#include "assess/ac_check.hpp"

#include <chrono>
#include <cmath>

#include "assess/dispatch_flow.hpp"
#include "planning/dispatcher.hpp"

namespace firmgrid {
namespace {

constexpr int days_a_task = 8;
/// A margin grows by its violation times this, plus a little, as the next plan will lean on it
/// anew.
constexpr double overshoot = 1.15;
constexpr double least_widening = 1e-4;
/// Per unit: what the low margins gain when some hour has no solution.
constexpr double collapse_widening = 0.01;

/// Returns whether the margin grew.
bool widen(double& margin, double violation, double unit) {
  if (violation <= ac_tolerance * unit) return false;
  margin += overshoot * violation + least_widening * unit;
  return true;
}

}  // namespace

double AcCheck::loss_share() const {
  double lost = 0;
  double served = 0;
  for (const AcStep& step : steps) {
    lost += step.weight * step.loss;
    served += step.converged ? step.weight * step.served : 0;
  }
  return served > 0 ? lost / served : 0;
}

double AcCheck::losses_a_year() const {
  double lost = 0;
  double solved = 0;
  for (const AcStep& step : steps) {
    lost += step.weight * step.loss;
    solved += step.converged ? step.weight : 0;
  }
  return solved > 0 ? lost * hours_per_year / solved : 0;
}

int AcCheck::worst(double (*measure)(const AcStep&)) const {
  const auto found = std::ranges::max_element(
      steps, {}, [&](const AcStep& step) { return step.converged ? measure(step) : -infinity; });
  return found->converged ? static_cast<int>(found - steps.begin()) : none;
}

AcCheck check_ac(Dispatcher& dispatcher, const Sizes& sizes, const std::vector<DayRun>& runs) {
  const auto start = std::chrono::steady_clock::now();
  AcCheck check = DispatchFlow(*dispatcher.study, dispatcher.program, sizes).part;
  std::vector<AcCheck> parts((runs.size() + days_a_task - 1) / days_a_task);
  dispatcher.workers.run(count(parts), [&](int task, DaySolver& /*solver*/) {
    DispatchFlow checker(*dispatcher.study, dispatcher.program, sizes);
    for (int d = task * days_a_task; d < std::min((task + 1) * days_a_task, count(runs)); ++d)
      checker.check(runs[d].day.inputs, values_of(dispatcher.program, runs[d]),
                    dispatcher.program.steps);
    parts[task] = std::move(checker.part);
  });
  for (const AcCheck& part : parts) {
    check.steps.insert(check.steps.end(), part.steps.begin(), part.steps.end());
    for (int bus = 0; bus < count(check.buses); ++bus) {
      BusVoltages& seen = check.buses[bus];
      const BusVoltages& more = part.buses[bus];
      seen = {std::min(seen.lowest, more.lowest), std::max(seen.highest, more.highest),
              seen.sum + more.sum};
    }
    for (int line = 0; line < count(check.ratings); ++line)
      check.peak_flows[line] = std::max(check.peak_flows[line], part.peak_flows[line]);
  }
  const History& history = dispatcher.study->history;
  for (int i = 0; i < count(check.steps); ++i)
    check.steps[i].weight = history.weight_of(runs[i / history.steps].day.day);
  check.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return check;
}

std::optional<Study> tightened(const Study& study, const AcCheck& check) {
  Study next = study;
  Network& network = next.network;
  double needed = check.loss_share();
  for (const AcStep& step : check.steps) {
    if (step.uncovered > 0 && step.served > 0)
      needed = std::max(needed, network.loss_allowance + step.uncovered / step.served);
  }
  // More load lowers the planned voltages too, so the first allowance comes before any margin.
  const bool allows_more =
      needed > network.loss_allowance * (check.hours_uncovered() > 0 ? 1 : 1.05) + 1e-5 &&
      needed < 0.5;
  if (allows_more && std::exchange(network.loss_allowance, 1.02 * needed) == 0) return next;

  bool changed = allows_more;
  const std::vector<bool> references = network.references();
  for (int bus = 0; network.has_reactive_power() && bus < count(network.buses); ++bus) {
    Bus& limits = network.buses[bus];
    if (references[bus]) continue;
    const double sag = std::max(limits.v_min - check.buses[bus].lowest,
                                check.hours_unsolved() > 0 ? collapse_widening : 0);
    changed |= widen(limits.low_margin, sag, 1);
    changed |= widen(limits.high_margin, check.buses[bus].highest - limits.v_max, 1);
  }
  for (int line = 0; line < count(network.lines); ++line) {
    const double rating = check.ratings[line];
    if (std::isfinite(rating) && rating > 0)
      changed |= widen(network.lines[line].rating_margin, check.peak_flows[line] - rating, rating);
  }
  return changed ? std::optional(std::move(next)) : std::nullopt;
}

}  // namespace firmgrid
