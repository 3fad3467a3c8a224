#include "assess/time_order.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "assess/diagnosis.hpp"
#include "assess/dispatch_costs.hpp"
#include "assess/dispatch_flow.hpp"
#include "day/day_solver.hpp"
#include "operation/window.hpp"

namespace firmgrid {
namespace {

/// Of the demand: as much as the stores may end below their start.
constexpr double free_energy_share = 1e-3;
constexpr int most_laps_in_order = 4;

class Operator {
 public:
  Operator(const Study& study, const Scale& scale, const Sizes& sizes, const Scenarios& days,
           const StoreGuide& guide)
      : study_(study),
        sizes_(sizes),
        days_(days),
        guide_(guide),
        kept_(steps_in(study.checks.replan_hours)),
        window_(study, scale, sizes, std::max(2, steps_in(study.checks.look_ahead_hours))),
        reduced_(window_.program()),
        solver_(reduced_),
        accuracy_(1e-6 * window_.program().steps) {
    result_.step_hours = study.history.step_hours();
    result_.levels.resize(window_.plain().stores.size());
    result_.energies.resize(days.size());
  }

  /// `starts` are by store, and count only for those with a guide.
  TimeOrder run(Losses losses, const std::vector<double>& starts) {
    const int all = count(days_) * study_.history.steps;
    start_as_planned();
    for (int s = 0; s < count(guide_); ++s) {
      if (!guide_[s].empty()) level_of(s) = starts[s];
    }
    for (int first = 0; first < all; first += kept_) {
      Inputs inputs = window_.inputs(series_from(first), values_, last_step_);
      for (int s = 0; s < count(guide_); ++s) {
        if (!guide_[s].empty())
          window_.set_aim(inputs, s, guide_[s][(first + window_.program().steps - 1) % all]);
      }
      if (losses == Losses::dispatched && study_.checks.ac) add_losses(inputs);
      commit_engines(inputs);
      keep(solver_.operate(sizes_, inputs, memory_, accuracy_), std::min(kept_, all - first));
    }
    for (int t = 0; t < all; ++t) result_.operating_cost += times_a_year(t) * result_.costs[t];
    return std::move(result_);
  }

  /// After the steps that have been run.
  double& level_of(int store) {
    return values_[window_.plain().variable(window_.plain().stores[store].level, last_step_)];
  }

 private:
  [[nodiscard]] int steps_in(double hours) const {
    return std::max(1, static_cast<int>(std::lround(hours / study_.history.step_hours())));
  }

  [[nodiscard]] double times_a_year(int step) const {
    return days_[step / study_.history.steps].weight * study_.history.days_per_year();
  }

  /// After the last day, the look ahead sees the first again.
  [[nodiscard]] Inputs series_from(int first) const {
    const int steps = study_.history.steps;
    Inputs inputs;
    for (int s = 0; s < count(study_.history.series); ++s) {
      for (int t = first; t < first + window_.program().steps; ++t)
        inputs.push_back(days_[t / steps % days_.size()].inputs[s * steps + t % steps]);
    }
    return inputs;
  }

  /// The first stretch starts from where it would itself end.
  void start_as_planned() {
    DayProgram cyclic = window_.plain();
    cyclic.may_shed = study_.prices_some_lost_load();
    const ReducedDay reduced(cyclic);
    DayMemory memory;
    values_ = DaySolver(reduced).operate(sizes_, series_from(0), memory, accuracy_).values;
    last_step_ = cyclic.steps - 1;
  }

  void add_losses(Inputs& inputs) {
    const DayProgram& plain = window_.plain();
    std::vector<double> values = solver_.operate(sizes_, inputs, memory_, accuracy_).values;
    for (double& value : values) value *= plain.scale.power;
    if (!flow_) flow_.emplace(study_, plain, sizes_);
    flow_->part.steps.clear();
    flow_->check(inputs, values, plain.steps);
    for (int step = 0; step < plain.steps; ++step) {
      const AcStep& flow = flow_->part.steps[step];
      // A flow that does not converge is near the point at which half of what is sent is lost.
      const double losses =
          (flow.converged ? flow.loss : flow.served) - study_.network.loss_allowance * flow.served;
      window_.set_losses(inputs, step, std::max(losses, 0.0) / plain.scale.power);
    }
  }

  void commit_engines(Inputs& inputs) {
    using Commitment = Window::Commitment;
    if (window_.engines().empty()) return;
    const auto cost = [&] { return solver_.evaluate(sizes_, inputs, memory_, accuracy_).cost(); };
    cost();
    std::vector<double> values = solver_.day().values;
    const int steps = window_.program().steps;
    // Settling one step can unsettle an earlier one, so each search starts from the first.
    for (int at = 0; at < kept_ * count(window_.engines()); ++at) {
      const Window::Engine& engine = window_.engines()[at % window_.engines().size()];
      const int step = at / count(window_.engines());
      const double output = values[engine.quantity * steps + step];
      if (output < noticeable || output > engine.least - noticeable) continue;
      Window::commit(inputs, engine, step, Commitment::off);
      const double cost_off = cost();
      values = solver_.day().values;
      Window::commit(inputs, engine, step, Commitment::on);
      if (cost() <= cost_off) {
        values = solver_.day().values;
      } else {
        Window::commit(inputs, engine, step, Commitment::off);
      }
      at = -1;
    }
    // The last solve may pick another of equal dispatches, which must keep the minimum loads too.
    for (const Window::Engine& engine : window_.engines()) {
      for (int step = 0; step < kept_; ++step) {
        Window::commit(
            inputs, engine, step,
            values[engine.quantity * steps + step] < std::min(noticeable, engine.least / 2)
                ? Commitment::off
                : Commitment::on);
      }
    }
  }

  void keep(const WorkingDay& day, int steps) {
    const DayProgram& plain = window_.plain();
    const Scale& scale = plain.scale;
    const std::vector<double> costs = dispatch_costs(plain, sizes_, day.inputs, day.values);
    for (int step = 0; step < steps; ++step) {
      double demand = 0;
      double shed = 0;
      const double hours_a_year = times_a_year(count(result_.costs)) * plain.step_hours;
      Energies& energies = result_.energies[count(result_.costs) / study_.history.steps];
      double& cost = result_.costs.emplace_back();
      for (int q = 0, j = step; q < count(plain.quantities); ++q, j += plain.steps) {
        const Quantity& quantity = plain.quantities[q];
        cost += scale.money * costs[j];
        demand += quantity.active * day.values[j];
        energies.add(scale.power * day.values[j] * plain.step_hours,
                     Energies::per_unit_of(quantity));
        if (quantity.role == Role::shed) shed += day.values[j];
      }
      for (int s = 0; s < count(plain.stores); ++s) {
        const QuantityId level = plain.stores[s].level;
        result_.levels[s].push_back(scale.power *
                                    (step > 0 ? day.values[plain.variable(level, step - 1)]
                                              : values_[plain.variable(level, last_step_)]));
      }
      for (const Window::Engine& engine : window_.engines()) {
        const double dumped = day.values[engine.dump * plain.steps + step];
        demand -= dumped;
        energies.demand -= scale.power * dumped * plain.step_hours;
        result_.dumped += scale.power * dumped * hours_a_year;
      }
      result_.demand.push_back(scale.power * demand);
      result_.shed.push_back(shed > noticeable ? scale.power * shed : 0);
      result_.unserved += result_.shed.back() * hours_a_year;
    }
    for (const FixedCost& fixed : plain.fixed_costs) {
      if (fixed.step < steps && fixed.output == none)
        result_.costs[result_.costs.size() - steps + fixed.step] +=
            scale.money * fixed.amount.at(sizes_, day.inputs);
    }
    if (day.violation() > noticeable) result_.violated_hours += steps * plain.step_hours;
    values_ = day.values;
    last_step_ = steps - 1;
  }

  const Study& study_;
  const Sizes& sizes_;
  const Scenarios& days_;
  const StoreGuide& guide_;
  int kept_;  ///< The steps of each stretch that are carried out.
  Window window_;
  ReducedDay reduced_;
  DaySolver solver_;
  double accuracy_;
  std::optional<DispatchFlow> flow_;
  DayMemory memory_;
  std::vector<double> values_;
  int last_step_ = 0;
  TimeOrder result_;
};

void count_shortages(TimeOrder& order, const Scenarios& days) {
  const int steps = count(order.shed) / count(days);
  for (int t = 0, length = 0; t < count(order.shed); ++t) {
    const bool after_gap =
        t > 0 && t % steps == 0 && days[t / steps].day != days[t / steps - 1].day + 1;
    order.gaps += after_gap ? 1 : 0;
    length = order.shed[t] == 0 ? 0 : (after_gap ? 1 : length + 1);
    if (length > 0) order.hours_short += order.step_hours;
    if (length * order.step_hours <= order.longest_shortage_hours) continue;
    order.longest_shortage_hours = length * order.step_hours;
    order.longest_shortage_start = t + 1 - length;
  }
}

}  // namespace

TimeOrder replay_in_order(const Study& study, const Scale& scale, const Sizes& sizes,
                          const Scenarios& days, Losses losses, const StoreGuide& guide) {
  std::vector<double> levels;
  levels.reserve(guide.size());
  for (const std::vector<Window::Aim>& aims : guide)
    levels.push_back(aims.empty() ? 0 : aims.back().level);
  TimeOrder order;
  for (int lap = 0; lap < most_laps_in_order; ++lap) {
    Operator running(study, scale, sizes, days, guide);
    order = running.run(losses, levels);
    double drawn_down = 0;
    for (int s = 0; s < count(guide); ++s) {
      if (!guide[s].empty())
        drawn_down +=
            std::max(0.0, std::exchange(levels[s], running.level_of(s)) - running.level_of(s));
    }
    const double demand = std::accumulate(order.demand.begin(), order.demand.end(), 0.0);
    if (scale.power * drawn_down <= free_energy_share * demand * order.step_hours) break;
  }
  count_shortages(order, days);
  return order;
}

}  // namespace firmgrid
