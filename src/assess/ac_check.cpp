#include "assess/ac_check.hpp"

#include <chrono>
#include <cmath>

#include "assess/diagnosis.hpp"
#include "grid/ac_flow.hpp"
#include "methods/posed.hpp"

namespace firmgrid {
namespace {

/// A limit passed by less than this, per unit or as a share, is met.
constexpr double ac_tolerance = 1e-6;
constexpr int days_a_task = 8;
/// A margin grows by its violation times this, plus a little, as the next plan will lean on it
/// anew.
constexpr double overshoot = 1.15;
constexpr double least_widening = 1e-4;
/// Per unit: what the low margins gain when some hour has no solution.
constexpr double collapse_widening = 0.01;

/// Under `dc` nothing has planned the reactive power, so whatever can hold a voltage does.
std::vector<double> held_voltages(const Study& study, const DayProgram& program,
                                  const Sizes& sizes) {
  const Network& network = study.network;
  std::vector<double> held(network.buses.size());
  for (int q = 0; !network.has_reactive_power() && q < count(program.quantities); ++q) {
    const Quantity& quantity = program.quantities[q];
    if (program.burns_or_buys(quantity) &&
        program.variables[q * program.steps].upper.at(sizes, {}) > 0)
      held[program.owners[quantity.owner].bus] = network.v_slack;
  }
  for (int bus = 0; !network.has_reactive_power() && bus < count(held); ++bus) {
    if (network.buses[bus].v_set > 0) held[bus] = network.buses[bus].v_set;
  }
  held[network.slack] = network.v_slack;
  return held;
}

std::vector<double> built_ratings(const Network& network, const DayProgram& program,
                                  const Sizes& sizes) {
  std::vector<double> ratings;
  int size = count(sizes) - static_cast<int>(std::ranges::count_if(
                                network.lines, [](auto& l) { return l.build.has_value(); }));
  ratings.reserve(network.lines.size());
  // The lines' sizes come last, in their own order.
  for (const Line& line : network.lines)
    ratings.push_back(line.rating + (line.build ? sizes[size++] * program.scale.power : 0));
  return ratings;
}

class DayChecker {
 public:
  DayChecker(const Bench& bench, const Sizes& sizes, const std::vector<double>& ratings)
      : network_(bench.study->network),
        program_(bench.program),
        sizes_(sizes),
        ratings_(ratings),
        flow_(network_, held_voltages(*bench.study, program_, sizes)) {
    part.buses.resize(network_.buses.size());
    part.peak_flows.resize(network_.lines.size());
  }

  void check(const DayRun& run) {
    const std::vector<double> values = values_of(program_, run);
    flow_.forget();
    for (int step = 0; step < program_.steps; ++step) {
      AcStep& result = part.steps.emplace_back();
      const double spare = write_injections(run.day.inputs, values, step, result);
      result.converged = flow_.solve(injections_);
      if (!result.converged) continue;
      read_voltages(result);
      read_flows(result);
      const double missing = (flow_.injection(network_.slack) - injections_[network_.slack]).real();
      result.loss = missing + result.served * network_.loss_allowance;
      if (missing - spare > 10 * noticeable * program_.scale.power)
        result.uncovered = missing - spare;
    }
  }

  AcCheck part;

 private:
  /// With the loads as they truly are, without the allowance. Returns the supply that is to spare.
  double write_injections(const Inputs& inputs, const std::vector<double>& values, int step,
                          AcStep& result) {
    const double unit = program_.scale.power;
    const double true_share = 1 / (1 + network_.loss_allowance);
    injections_.assign(network_.buses.size(), 0);
    for (const Withdrawal& load : program_.withdrawals) {
      const double level = unit * (load.active > 0 ? true_share : 1) *
                           (load.series == none ? 1 : inputs[load.series * program_.steps + step]);
      injections_[load.bus] -= level * Complex(load.active, load.reactive);
      result.served += std::max(0.0, level * load.active);
    }
    double spare = 0;
    for (int q = 0, j = step; q < count(program_.quantities); ++q, j += program_.steps) {
      const Quantity& quantity = program_.quantities[q];
      const double value = quantity.role == Role::shed ? true_share * values[j] : values[j];
      injections_[program_.owners[quantity.owner].bus] +=
          value * Complex(quantity.active, quantity.reactive);
      if (quantity.role == Role::shed) result.served -= value;
      if (quantity.role == Role::sell) spare += value;
      if (quantity.role == Role::output || quantity.role == Role::buy)
        spare += unit * program_.variables[j].upper_at(sizes_, inputs) - value;
    }
    return spare;
  }

  void read_voltages(AcStep& result) {
    result.v_min = infinity;
    result.v_max = -infinity;
    for (int bus = 0; bus < count(network_.buses); ++bus) {
      const double v = flow_.magnitude(bus);
      BusVoltages& seen = part.buses[bus];
      seen = {std::min(seen.lowest, v), std::max(seen.highest, v), seen.sum + v};
      if (v < result.v_min) std::tie(result.v_min, result.v_min_bus) = std::pair(v, bus);
      if (v > result.v_max) std::tie(result.v_max, result.v_max_bus) = std::pair(v, bus);
      if (bus == network_.slack) continue;
      result.low_voltage |= v < network_.buses[bus].v_min - ac_tolerance;
      result.high_voltage |= v > network_.buses[bus].v_max + ac_tolerance;
    }
  }

  void read_flows(AcStep& result) {
    for (int line = 0; line < count(ratings_); ++line) {
      const double apparent = flow_.flow(line).apparent();
      part.peak_flows[line] = std::max(part.peak_flows[line], apparent);
      // A line of no rating may still carry rounding.
      const double loading = apparent / std::max(ratings_[line], 1e-4 * program_.scale.power);
      if (loading > result.loading)
        std::tie(result.loading, result.loaded_line) = std::pair(loading, line);
    }
    result.overloaded = result.loading > 1 + ac_tolerance;
  }

  const Network& network_;
  const DayProgram& program_;
  const Sizes& sizes_;
  const std::vector<double>& ratings_;
  AcFlow flow_;
  std::vector<Complex> injections_;
};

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
    lost += step.loss;
    served += step.converged ? step.served : 0;
  }
  return served > 0 ? lost / served : 0;
}

double AcCheck::losses_a_year() const {
  double lost = 0;
  for (const AcStep& step : steps) lost += step.loss;
  const double solved = hours(&AcStep::converged);
  return solved > 0 ? lost * step_hours * hours_per_year / solved : 0;
}

int AcCheck::worst(double (*measure)(const AcStep&)) const {
  const auto found = std::ranges::max_element(
      steps, {}, [&](const AcStep& step) { return step.converged ? measure(step) : -infinity; });
  return found->converged ? static_cast<int>(found - steps.begin()) : none;
}

AcCheck check_ac(Bench& bench, const Sizes& sizes, const std::vector<DayRun>& runs) {
  const auto start = std::chrono::steady_clock::now();
  const Network& network = bench.study->network;
  AcCheck check{.buses = std::vector<BusVoltages>(network.buses.size()),
                .peak_flows = std::vector<double>(network.lines.size()),
                .ratings = built_ratings(network, bench.program, sizes),
                .step_hours = bench.program.step_hours};
  std::vector<AcCheck> parts((runs.size() + days_a_task - 1) / days_a_task);
  bench.workers.run(count(parts), [&](int task, DaySolver& /*solver*/) {
    DayChecker checker(bench, sizes, check.ratings);
    for (int d = task * days_a_task; d < std::min((task + 1) * days_a_task, count(runs)); ++d)
      checker.check(runs[d]);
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
  for (int bus = 0; network.has_reactive_power() && bus < count(network.buses); ++bus) {
    Bus& limits = network.buses[bus];
    if (bus == network.slack) continue;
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
