#include "solve/whole_day.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace firmgrid {
namespace {

/// The day's parameters as sums of columns, within a range; or, without a map, as numbers.
struct ParameterSource {
  std::optional<ParameterMap> columns;
  Parameters least;
  Parameters most;
};

class WholeDayWriter {
 public:
  WholeDayWriter(lp::Program& program, const DayProgram& day, ParameterSource given,
                 const Inputs& inputs, const WholeDayOptions& options)
      : program_(program),
        day_(day),
        given_(std::move(given)),
        inputs_(inputs),
        options_(options) {}

  WholeDay write(int first_step, int steps, bool linked) {
    first_step_ = first_step;
    steps_ = steps;
    for (int q = 0; q < count(day_.quantities); ++q) {
      const bool barred = !day_.may_shed && day_.quantities[q].role == Role::shed;
      for (int step = first_step; step < first_step + steps; ++step) {
        out_.columns.push_back(barred ? none : write_variable(q * day_.steps + step));
      }
    }
    write_constraints(linked);
    for (const FixedCost& fixed : day_.fixed_costs) {
      if (fixed.step < first_step || fixed.step >= first_step + steps) continue;
      out_.cost.add(1, in_columns(fixed.amount));
    }
    day_.demand(inputs_, demand_);
    const auto injections = day_.injections();
    for (int step = first_step; step < first_step + steps; ++step) write_network(step, injections);
    return std::move(out_);
  }

 private:
  [[nodiscard]] lp::Expression in_columns(const Affine& figure) const {
    if (!given_.columns) return {.constant = figure.at(given_.least, inputs_)};
    return given_.columns->pull_back(figure, inputs_);
  }

  void write_constraints(bool linked) {
    for (const Constraint& constraint : day_.constraints) {
      if (!linked && (constraint.links_steps || constraint.step != first_step_)) continue;
      std::vector<lp::Entry> entries = constraint.entries;
      for (lp::Entry& entry : entries)
        entry.column = out_.columns[linked ? entry.column : entry.column / day_.steps];
      std::erase_if(entries, [](const lp::Entry& entry) { return entry.column == none; });
      write_rows(entries, in_columns(constraint.lower), in_columns(constraint.upper));
      name(constraint.owner == none ? "limits" : day_.owners[constraint.owner].name,
           constraint.rule, constraint.step);
    }
  }

  /// Names the columns and rows written since the last call.
  void name(std::string_view owner, std::string_view what, int step) {
    if (options_.label.empty()) return;
    const std::string stem = fmt::format("{}.{}.{}.t{}", owner, what, options_.label, step + 1);
    program_.column_names.resize(program_.columns(), stem);
    program_.row_names.resize(program_.rows(), stem);
  }

  /// lower <= entries <= upper, with a row of its own for a side that depends on the decisions.
  void write_rows(const std::vector<lp::Entry>& entries, const lp::Expression& lower,
                  const lp::Expression& upper) {
    const auto less = [&](const lp::Expression& side) {
      std::vector<lp::Entry> row = entries;
      for (const lp::Entry& entry : side.entries) row.push_back({entry.column, -entry.value});
      return row;
    };
    // A named program is exported in the case's own units, so it keeps every bound.
    const double far = options_.label.empty() ? lp::far_bound : infinity;
    const bool has_lower = lower.constant > -far;
    const bool has_upper = upper.constant < far;
    const double low = has_lower && lower.entries.empty() ? lower.constant : -infinity;
    const double high = has_upper && upper.entries.empty() ? upper.constant : infinity;
    if (entries.size() == 1 && std::abs(entries[0].value) == 1) {
      const int column = entries[0].column;
      const bool flipped = entries[0].value < 0;
      program_.lower[column] = std::max(program_.lower[column], flipped ? -high : low);
      program_.upper[column] = std::min(program_.upper[column], flipped ? -low : high);
    } else if (std::isfinite(low) || std::isfinite(high)) {
      program_.add_row(entries, low, high);
    }
    if (has_lower && !lower.entries.empty())
      program_.add_row(less(lower), lower.constant, infinity);
    if (has_upper && !upper.entries.empty())
      program_.add_row(less(upper), -infinity, upper.constant);
  }

  int write_variable(int j) {
    const Variable& variable = day_.variables[j];
    const Quantity& quantity = day_.quantity_of(j);
    const int column = program_.add_column(0, -infinity, infinity);
    write_rows({{column, 1}}, in_columns(variable.lower), in_columns(variable.upper));
    for (const Affine& bound : variable.more_uppers)
      write_rows({{column, 1}}, {.constant = -infinity}, in_columns(bound));
    const double price = variable.price.at({}, inputs_);
    if (price != 0) out_.cost.entries.push_back({column, price});
    name(day_.owners[quantity.owner].name, name_of(quantity.role), j % day_.steps);
    if (quantity.curve == none) return column;
    write_curve(variable, column, day_.curves[quantity.curve]);
    name(day_.owners[quantity.owner].name, "cost", j % day_.steps);
    return column;
  }

  void write_curve(const Variable& variable, int column, const ConvexCost& curve) {
    const Epigraph epigraph{program_.add_column(0, -infinity, infinity), column, &curve};
    out_.cost.entries.push_back({epigraph.column, 1});
    const double lower = variable.lower.at(given_.least, inputs_);
    const double upper = variable.upper.at(given_.most, inputs_);
    epigraph.add_tangent(program_, lower);
    for (const double kink : curve.kinks()) {
      if (kink > lower && kink < upper) epigraph.add_tangent(program_, kink);
    }
    if (curve.quadratic() == 0) return;
    out_.epigraphs.push_back(epigraph);
    // Evenly up to twice the peak demand, then ever wider, so that far outputs do not look cheap.
    double peak = 0;
    for (const Withdrawal& load : day_.withdrawals) {
      const auto level =
          inputs_.begin() + static_cast<std::ptrdiff_t>(std::max(load.series, 0)) * day_.steps;
      peak +=
          load.active * (load.series == none ? 1 : *std::max_element(level, level + day_.steps));
    }
    const double near = std::min(upper - lower, peak > 0 ? 2 * peak : 1);
    for (int i = 1; i <= options_.tangents && near > 0; ++i) {
      epigraph.add_tangent(program_, lower + near * i / options_.tangents);
    }
    const double growth = 1 + 8.0 / options_.tangents;
    for (double reach = near; reach < std::min(upper - lower, 1e3 * near);) {
      reach = std::min(reach * growth, upper - lower);
      epigraph.add_tangent(program_, lower + reach);
    }
  }

  void write_network(int step, const std::vector<std::vector<lp::Entry>>& injections) {
    const LinearNetwork& network = day_.network;
    const int first_state = program_.columns();
    for (int i = 0; i < network.states; ++i) program_.add_column(0, -infinity, infinity);
    name("network", "state", step);
    const auto on_states = [&](std::vector<lp::Entry> entries, double sign = 1) {
      for (lp::Entry& entry : entries) entry = {first_state + entry.column, sign * entry.value};
      return entries;
    };

    std::vector<std::vector<lp::Entry>> balances;
    for (const auto& outflow : network.outflows) balances.push_back(on_states(outflow, -1));
    for (int q = 0; q < count(injections); ++q) {
      const int column = out_.columns[q * steps_ + step - first_step_];
      if (column == none) continue;
      for (const lp::Entry& at : injections[q]) balances[at.column].push_back({column, at.value});
    }
    for (int node = 0; node < network.nodes(); ++node) {
      const double demand = demand_[step * network.nodes() + node];
      program_.add_row(std::move(balances[node]), demand, demand);
    }
    name("network", "balance", step);
    for (const lp::Expression& law : network.laws) {
      program_.add_row(on_states(law.entries), -law.constant, -law.constant);
    }
    name("network", "law", step);
    for (int i = 0; i < count(network.limits); ++i) {
      write_rows(on_states(network.limits[i].entries), {.constant = -infinity},
                 in_columns(day_.limit_bounds[i]));
    }
    name("network", "limit", step);
  }

  lp::Program& program_;
  const DayProgram& day_;
  ParameterSource given_;
  const Inputs& inputs_;
  const WholeDayOptions& options_;
  int first_step_ = 0;
  int steps_ = 0;
  std::vector<double> demand_;
  WholeDay out_;
};

}  // namespace

void Epigraph::add_tangent(lp::Program& program, double at) const {
  const double slope = curve->slope(at);
  program.add_entry(variable_column, -slope);
  program.add_entry(column, 1);
  program.end_row(curve->value(at) - slope * at, infinity);
}

WholeDay write_whole_day(lp::Program& program, const DayProgram& day, const FirstStage& first_stage,
                         const Scenario& scenario, const WholeDayOptions& options) {
  ParameterSource given{first_stage.column_map_for(scenario),
                        first_stage.parameters(scenario, first_stage.range.lower),
                        first_stage.parameters(scenario, first_stage.range.upper)};
  return WholeDayWriter(program, day, std::move(given), scenario.inputs, options)
      .write(0, day.steps, true);
}

WholeDay write_whole_step(lp::Program& program, const DayProgram& day, const Parameters& parameters,
                          const Inputs& inputs, int step) {
  return WholeDayWriter(program, day, {std::nullopt, parameters, parameters}, inputs, {})
      .write(step, 1, false);
}

double WholeDay::true_cost(const std::vector<double>& solution) const {
  double sum = cost.at(solution);
  for (const Epigraph& epigraph : epigraphs) sum += epigraph.error(solution);
  return sum;
}

}  // namespace firmgrid
