#include "methods/moment/rule_model.hpp"

#include <algorithm>
#include <cmath>

#include "grid/sensitivities.hpp"
#include "methods/ambiguity/series_effects.hpp"

namespace firmgrid {
namespace {

constexpr int most_chords = 2000;
/// In peak demands. Beyond this output, chords grow wider.
constexpr double likely_output = 4;

class RowWriter {
 public:
  RowWriter(RuleModel& model, const Study& study, const RuleSettings& settings,
            const Sizes& largest)
      : model_(model),
        study_(study),
        settings_(settings),
        program_(model.program),
        largest_(largest),
        steps_(model.program.steps) {}

  void write() {
    for (const Variable& variable : program_.variables) model_.prices.push_back(variable.price);
    for (int q = 0; q < count(program_.quantities); ++q) {
      const Quantity& quantity = program_.quantities[q];
      write_bounds(q);
      if (quantity.curve != none) write_curve(q);
      if (quantity.role == Role::shed && program_.may_shed && settings_.whole_load_shedding) {
        write_whole_shedding(q);
      }
      if (quantity.opposite.index > q && settings_.charge_switch) write_charge_switch(q);
    }
    for (const Constraint& constraint : program_.constraints) write_constraint(constraint);
    write_network();
  }

 private:
  /// Names the rows that follow.
  void begin(std::string name, std::string unit, double scale) {
    model_.limits.push_back({std::move(name), std::move(unit), scale});
  }

  void add(RuleRow row) {
    row.limit = count(model_.limits) - 1;
    const bool far = row.bounds != none && row.bound.constant() >= lp::far_bound;
    if (!far && std::isfinite(row.bound.constant())) model_.rows.push_back(std::move(row));
  }

  void write_bounds(int q) {
    const Quantity& quantity = program_.quantities[q];
    const bool shed = quantity.role == Role::shed;
    const bool generator = quantity.nonrenewable && quantity.role == Role::output;
    for (const double sign : {-1, 1}) {
      const bool lazy = sign > 0 && (shed || generator);
      begin(fmt::format("the {} {} of \"{}\"", sign < 0 ? "least" : "most", name_of(quantity.role),
                        program_.owners[quantity.owner].name),
            study_.power_unit + (quantity.role == Role::level ? "h" : ""), program_.scale.power);
      for (int step = 0, j = q * steps_; step < steps_; ++step, ++j) {
        const Variable& variable = program_.variables[j];
        const Affine upper = shed && !program_.may_shed ? Affine() : variable.upper;
        add({.entries = {{j, sign}},
             .bound = sign < 0 ? -variable.lower : upper,
             .step = step,
             .lazy = lazy,
             .bounds = j});
        for (int i = 0; sign > 0 && i < count(variable.more_uppers); ++i) {
          add({.entries = {{j, 1}},
               .bound = variable.more_uppers[i],
               .step = step,
               .lazy = true,
               .bounds = j});
        }
      }
    }
  }

  /// A variable of its own lies above the curve's chords, so the cost stays affine.
  void write_curve(int q) {
    const ConvexCost& curve = program_.curves[program_.quantities[q].curve];
    const Variable& variable = program_.variables[q * steps_];
    const double lower = variable.lower.constant();
    const double upper = std::min(variable.upper.at(largest_, {}), 1e3 * likely_output);
    std::vector<double> points = curve.kinks();
    if (curve.quadratic() > 0) {
      // An hour costs about 1, and a chord of width w misses by at most quadratic * w^2 / 4.
      const double error =
          study_.solver.gap * program_.step_hours / (50.0 * count(program_.curves));
      const double near = std::min(upper - lower, likely_output);
      const double width =
          std::max({2 * std::sqrt(error / curve.quadratic()), near / most_chords, 1e-6});
      model_.curve_error += steps_ * curve.quadratic() * width * width / 4;
      for (double reach = width; reach < upper - lower;
           reach += reach < near ? width : reach / 20) {
        points.push_back(lower + reach);
      }
    }
    std::erase_if(points, [&](double p) { return p <= lower || p >= upper; });
    points.insert(points.end(), {lower, std::max(upper, lower + 1e-6)});
    std::ranges::sort(points);
    begin("a cost", "", 1);
    for (int step = 0; step < steps_; ++step) {
      for (int i = 1; i < count(points); ++i) {
        const double slope = curve.chord(points[i - 1], points[i]);
        add({{{q * steps_ + step, slope}, {count(model_.prices), -1}},
             slope * points[i - 1] - curve.value(points[i - 1]),
             step,
             0,
             false,
             i > 1});
      }
      model_.prices.emplace_back(1);
    }
  }

  void write_whole_shedding(int q) {
    begin("a load's switch", "", 1);
    for (int step = 0, j = q * steps_; step < steps_; ++step, ++j) {
      add({.entries = {{j, 1}},
           .step = step,
           .equation = true,
           .switch_index = model_.switches++,
           .switched = program_.variables[j].upper});
    }
  }

  void write_charge_switch(int q) {
    const double power = program_.variables[q * steps_].upper.at(largest_, {});
    const double opposite_power =
        program_.variables[program_.opposite_of(q * steps_)].upper.at(largest_, {});
    if (std::isinf(power + opposite_power)) {
      fail(study_.method.origin, "method.charge_switch needs a max on the power of \"{}\"",
           program_.owners[program_.quantities[q].owner].name);
    }
    begin("a storage's switch", "", 1);
    for (int step = 0, j = q * steps_; step < steps_; ++step, ++j, ++model_.switches) {
      add({.entries = {{j, 1}}, .step = step, .switch_index = model_.switches, .switched = power});
      add({.entries = {{program_.opposite_of(j), 1}},
           .bound = opposite_power,
           .step = step,
           .switch_index = model_.switches,
           .switched = -opposite_power});
    }
  }

  void write_constraint(const Constraint& constraint) {
    const bool equation = (constraint.upper - constraint.lower).is_zero();
    begin(program_.title(constraint),
          study_.power_unit + (equation || constraint.owner == none ? "h" : ""),
          program_.scale.power);
    RuleRow row{constraint.entries, constraint.upper,       constraint.step, 0,
                equation,           constraint.seldom_binds};
    add(row);
    if (equation) return;
    for (lp::Entry& entry : row.entries) entry.value = -entry.value;
    row.bound = -constraint.lower;
    add(row);
  }

  /// gradient . (injections - demand) <= bound, at every step.
  void write_flow_rows(const Gradient& gradient, const Affine& bound, bool equation) {
    const LinearNetwork& network = program_.network;
    std::vector<double> by_series(study_.history.series.size());
    double constant = -gradient.offset;
    for (const Withdrawal& load : program_.withdrawals) {
      (load.series == none ? constant : by_series[load.series]) +=
          load.active * gradient.by_node[network.active_node(load.bus)] +
          (network.reactive ? load.reactive * gradient.by_node[network.reactive_node(load.bus)]
                            : 0);
    }
    for (int step = 0; step < steps_; ++step) {
      RuleRow row{{}, bound + constant, step, 0, equation, !equation};
      for (int s = 0; s < count(by_series); ++s) {
        if (by_series[s] != 0)
          row.bound = row.bound + Affine({by_series[s], none, s * steps_ + step});
      }
      for (int q = 0; q < count(injections_); ++q) {
        double coefficient = 0;
        for (const lp::Entry& at : injections_[q])
          coefficient += at.value * gradient.by_node[at.column];
        if (coefficient != 0) row.entries.push_back({q * steps_ + step, coefficient});
      }
      add(std::move(row));
    }
  }

  void write_network() {
    const LinearNetwork& network = program_.network;
    const std::vector<Gradient> balances = system_balances(network);
    for (int i = 0; i < count(balances); ++i) {
      begin(i == 0 ? "the balance of power" : "the balance of reactive power", study_.power_unit,
            program_.scale.power);
      write_flow_rows(balances[i], 0, true);
    }
    LinearFlow flow(network);
    for (int i = 0; i < count(network.limits); ++i) {
      const NetworkLimit& limit = network.limits[i];
      const bool rating = limit.kind == LimitKind::rating;
      begin(name_of(limit, study_.network), rating ? study_.power_unit : "per unit",
            rating ? program_.scale.power : network.voltage_unit);
      write_flow_rows(flow.gradient(limit.entries), program_.limit_bounds[i], false);
    }
  }

  RuleModel& model_;
  const Study& study_;
  const RuleSettings& settings_;
  const DayProgram& program_;
  const Sizes& largest_;
  int steps_;
  std::vector<std::vector<lp::Entry>> injections_ = program_.injections();
};

}  // namespace

RuleModel::RuleModel(const Study& study, const RuleSettings& settings,
                     const DayProgram& day_program, const Sizes& largest_sizes)
    : RuleTables{settings.budget}, program(day_program) {
  const auto effects = series_effects(program, scenarios_of(study.history, study.train));
  for (int s = 0; s < count(effects); ++s) {
    const Series& series = study.history.series[s];
    if (effects[s].is_price || (!effects[s].rise_may_harm && !effects[s].fall_may_harm)) continue;
    if (series.up > 0) kinds.push_back({s, series.up});
    if (series.down > 0) kinds.push_back({s, -series.down});
  }
  RowWriter(*this, study, settings, largest_sizes).write();
}

std::vector<Deviation> RuleModel::deviations(const Scenario& day) const {
  std::vector<Deviation> result;
  for (int step = 0; budget > 0 && step < program.steps; ++step) {
    for (int k = 0; k < count(kinds); ++k) {
      const int input = kinds[k].series * program.steps + step;
      if (day.inputs[input] != 0)
        result.push_back({k, step, input, kinds[k].share * day.inputs[input]});
    }
  }
  return result;
}

bool RuleModel::is_constant(int variable) const {
  if (variable >= count(program.variables)) return false;
  const Role role = program.quantity_of(variable).role;
  return is_miss(role) || (role == Role::level && variable % program.steps == program.steps - 1);
}

double worst_sum(std::span<double> gains, double budget) {
  std::ranges::sort(gains, std::greater());
  double sum = 0;
  for (int i = 0; i < count(gains) && i < budget && gains[i] > 0; ++i) {
    sum += gains[i] * std::min(1.0, budget - i);
  }
  return sum;
}

}  // namespace firmgrid
