#include "methods/endogenous/slope_proof.hpp"

#include <algorithm>
#include <cmath>

#include "grid/sensitivities.hpp"
#include "lp/solver.hpp"

namespace firmgrid {
namespace {

/// With more choices than this, HiGHS was not seen to finish within minutes.
constexpr int most_choices = 400;
/// In peak demands: the least that a plant offers, and more than any variable needs.
constexpr double least_offer = 1e-3;
constexpr double far_power = 20;
/// Above the solver's tolerance on whole numbers, summed over a price's duals.
constexpr double least_breach = 1e-5;

struct Span {
  double least = 0;
  double most = 0;
};

class Conditions {
 public:
  Conditions(const DayProgram& day, const Box& sizes, const Inputs& peaks, int plant)
      : day_(day), sizes_(sizes), peaks_(peaks), steps_(day.parts() == day.steps ? 1 : day.steps) {
    scale_ = program_.add_column(0, 0, 1);
    write_variables(plant);
    for (const Constraint& constraint : day.constraints) {
      if (constraint.step < steps_) write_constraint(constraint);
    }
    write_network(day.owners[plant].bus);
    for (std::vector<lp::Entry>& gradient : stationarity_) {
      if (!gradient.empty()) program_.add_row(std::move(gradient), 0, 0);
    }
  }

  [[nodiscard]] int choices() const { return count(program_.integer_columns); }
  [[nodiscard]] double price(const std::vector<double>& columns) const {
    return price_.at(columns);
  }
  [[nodiscard]] double scale(const std::vector<double>& columns) const { return columns[scale_]; }

  /// Maximises price - slope * scale.
  [[nodiscard]] lp::Program breaching(double slope) const {
    lp::Program program = program_;
    for (const lp::Entry& entry : price_.entries) program.cost[entry.column] -= entry.value;
    program.cost[scale_] = slope;
    return program;
  }

 private:
  [[nodiscard]] Span span_of(const Affine& figure) const {
    Span span{figure.constant(), figure.constant()};
    for (const Affine::Term& term : figure.terms()) {
      const double most =
          term.factor(peaks_) *
          (term.parameter == none ? 1 : std::min(sizes_.upper[term.parameter], far_power));
      const double least = term.input == none ? term.coefficient * sizes_.lower[term.parameter] : 0;
      span = {span.least + std::min(least, most), span.most + std::max(least, most)};
    }
    return span;
  }

  /// A variable for every quantity and step. That of a load is what it is served, which earns.
  void write_variables(int plant) {
    for (int q = 0; q < count(day_.quantities); ++q) {
      const Quantity& quantity = day_.quantities[q];
      for (int step = 0; step < steps_; ++step) {
        const Variable& variable = day_.variables[q * day_.steps + step];
        const Span lower = span_of(variable.lower);
        Span upper = span_of(variable.upper);
        if (quantity.owner == plant && quantity.role == Role::output) upper.least = least_offer;
        const int column = program_.add_column(0, std::max(lower.least, -far_power),
                                               std::min(upper.most, far_power));
        columns_.push_back(column);
        stationarity_.resize(program_.columns());
        if (quantity.role == Role::shed)
          stationarity_[column].push_back({scale_, -day_.step_hours});
        write_row({{column, 1}}, lower, upper);
      }
    }
  }

  /// Within a step, cuts + shed <= demand becomes cuts - served <= 0.
  void write_constraint(const Constraint& constraint) {
    std::vector<lp::Entry> entries;
    bool bounds_shed = false;
    for (const auto& [j, value] : constraint.entries) {
      bounds_shed |= day_.quantity_of(j).role == Role::shed;
      entries.push_back({columns_[j / day_.steps * steps_ + j % day_.steps],
                         day_.quantity_of(j).role == Role::shed ? -value : value});
    }
    const auto side = [&](const Affine& bound) {
      const bool is_demand =
          bounds_shed && !constraint.links_steps && std::isfinite(bound.constant());
      return is_demand ? Span() : span_of(bound);
    };
    write_row(entries, side(constraint.lower), side(constraint.upper));
  }

  /// A row whose bounds lie in these spans, with its dual, whose column it returns. The dual is
  /// positive only where the row can be at its lower bound, and negative only at its upper.
  int write_row(const std::vector<lp::Entry>& entries, const Span& lower, const Span& upper) {
    Span reach;
    for (const lp::Entry& entry : entries) {
      const auto [least, most] = std::minmax(
          {entry.value * program_.lower[entry.column], entry.value * program_.upper[entry.column]});
      reach = {reach.least + least, reach.most + most};
    }
    const int dual =
        program_.add_column(0, reach.most < upper.least ? 0 : -1, reach.least > lower.most ? 0 : 1);
    program_.add_row(entries, lower.least, upper.most);
    for (const lp::Entry& entry : entries)
      stationarity_[entry.column].push_back({dual, -entry.value});
    const auto only_at = [&](double sign, double bound, double furthest) {
      if (sign * (furthest - bound) <= 0) return;
      const int choice = program_.add_column(0, 0, 1);
      program_.integer_columns.push_back(choice);
      program_.add_row({{dual, sign}, {choice, -1}}, -infinity, 0);
      lp::Expression row{{{choice, sign * (furthest - bound)}}};
      row.add(sign, {entries});
      program_.add_row(std::move(row.entries), -infinity, sign * furthest);
    };
    if (program_.upper[dual] > 0) only_at(1, lower.most, std::min(reach.most, upper.most));
    if (program_.lower[dual] < 0) only_at(-1, upper.least, std::max(reach.least, lower.least));
    return dual;
  }

  /// Every step is like the first, so that one's price is taken.
  void write_flow_rows(const Gradient& gradient, const Span& lower, const Span& upper, int bus) {
    const LinearNetwork& network = day_.network;
    for (int step = 0; step < steps_; ++step) {
      std::vector<lp::Entry> entries{{program_.add_column(0, gradient.offset, gradient.offset), 1}};
      for (int q = 0; q < count(injections_); ++q) {
        double effect = 0;
        for (const lp::Entry& at : injections_[q]) effect += at.value * gradient.by_node[at.column];
        if (std::abs(effect) > 1e-12)
          entries.push_back({columns_[q * steps_ + step],
                             day_.quantities[q].role == Role::shed ? -effect : effect});
      }
      // What is not shed is fixed, or anywhere up to its peak.
      const int fixed = entries[0].column;
      for (const Withdrawal& load : day_.withdrawals) {
        if (load.active > 0) continue;
        const double effect =
            -load.active * gradient.by_node[network.active_node(load.bus)] -
            (network.reactive ? load.reactive * gradient.by_node[network.reactive_node(load.bus)]
                              : 0);
        const double most = effect * (load.series == none ? 1 : peaks_[load.series * day_.steps]);
        program_.lower[fixed] += load.series == none ? most : std::min(most, 0.0);
        program_.upper[fixed] += load.series == none ? most : std::max(most, 0.0);
      }
      stationarity_.resize(program_.columns());
      const int dual = write_row(entries, lower, upper);
      stationarity_[fixed].clear();
      if (step == 0) price_.entries.push_back({dual, gradient.by_node[network.active_node(bus)]});
    }
  }

  void write_network(int bus) {
    for (const Gradient& balance : system_balances(day_.network))
      write_flow_rows(balance, {}, {}, bus);
    LinearFlow flow(day_.network);
    for (int i = 0; i < count(day_.limit_bounds) && choices() <= most_choices; ++i) {
      write_flow_rows(flow.gradient(day_.network.limits[i].entries), {-infinity, -infinity},
                      span_of(day_.limit_bounds[i]), bus);
    }
  }

  const DayProgram& day_;
  const Box& sizes_;
  const Inputs& peaks_;
  int steps_;  ///< Independent steps need only one.
  std::vector<std::vector<lp::Entry>> injections_ = day_.injections();
  lp::Program program_;
  int scale_ = 0;
  std::vector<int> columns_;
  std::vector<std::vector<lp::Entry>> stationarity_;  ///< By column: its reduced cost.
  lp::Expression price_;
};

}  // namespace

bool prove_slope(const DayProgram& program, const Box& sizes, const Inputs& peaks, int plant,
                 double& slope, const std::function<double()>& seconds_left) {
  const Conditions conditions(program, sizes, peaks, plant);
  if (conditions.choices() > most_choices) return false;
  while (seconds_left() > 0) {
    lp::Solver solver(lp::Workload::one_large);
    solver.load(conditions.breaching(slope));
    solver.set_gap(0.5, least_breach / 2);
    solver.set_time_limit(seconds_left());
    solver.set_monitor([&](double /*bound*/, double /*best*/) { return seconds_left() <= 0; });
    const lp::Status status = solver.solve();
    const lp::Solution& solved = solver.solution();
    if (solved.objective > -least_breach)
      return status == lp::Status::optimal && solved.bound > -2 * least_breach;
    // Duals without an objective are a ray, which bounds nothing.
    if (conditions.scale(solved.columns) < 1e-6) return false;
    slope = conditions.price(solved.columns) / conditions.scale(solved.columns);
  }
  return false;
}

}  // namespace firmgrid
