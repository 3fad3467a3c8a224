#include "solve/extensive.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "lp/solver.hpp"
#include "solve/day/day_solver.hpp"
#include "solve/whole_day.hpp"

namespace firmgrid {
namespace {

struct ExtensiveForm {
  lp::Program program;
  std::vector<std::vector<WholeDay>> days;  ///< Each day, or its deviations.
};

/// Returns the day's cost: that of its one copy, or a column above those of its deviations.
lp::Expression write_day_cost(ExtensiveForm& form, const Problem& problem, int d,
                              const WholeDayOptions& options) {
  std::vector<WholeDay>& copies = form.days.emplace_back();
  const auto write = [&](const Scenario& day) -> WholeDay& {
    return copies.emplace_back(
        write_whole_day(form.program, problem.program, problem.first_stage, day.inputs, options));
  };
  if (problem.deviations.empty()) return write(problem.days[d]).cost;
  const int worst = form.program.add_column(0, -infinity, infinity);
  for (const Scenario& deviation : problem.deviations[d]) {
    lp::Expression& cost = write(deviation).cost;
    if (problem.distance_unit > 0) {
      cost.entries.push_back(
          {problem.first_stage.sizes() - 1, -deviation.distance / problem.distance_unit});
    }
    std::vector<lp::Entry> row = cost.entries;
    row.push_back({worst, -1});
    form.program.add_row(std::move(row), -infinity, -cost.constant);
  }
  return {{{worst, 1}}};
}

ExtensiveForm write_form(const Problem& problem, double weight, int tangents, bool named) {
  ExtensiveForm form;
  lp::Program& program = form.program;
  const auto name = [&](const std::string& stem) {
    if (!named) return;
    program.column_names.resize(program.columns(), stem);
    program.row_names.resize(program.rows(), stem);
  };
  problem.first_stage.write(program, weight);
  for (int i = 0; named && i < problem.first_stage.sizes(); ++i) {
    const Size& size = problem.program.sizes[i];
    program.column_names.push_back(
        fmt::format("{}.{}", problem.program.owners[size.owner].name,
                    size.terms.unit > 0 ? "units" : name_of(size.dimension)));
  }
  name("sizes");
  const Risk& risk = problem.risk;
  const double tail_weight = risk.has_tail() ? risk.tail_weight : 0;
  // Without a tail the threshold is idle, but HiGHS needs at least one column.
  const double reach = risk.has_tail() ? infinity : 0;
  const int threshold = program.add_column(weight * tail_weight, -reach, reach);
  name("cvar.threshold");

  for (int d = 0; d < count(problem.days); ++d) {
    const Scenario& day = problem.days[d];
    const std::string label = (day.day == none ? "" : "d") + key_of(day);
    const lp::Expression cost = write_day_cost(form, problem, d, {tangents, named ? label : ""});
    const double share = weight * day.weight * (1 - tail_weight);
    program.offset += share * cost.constant;
    for (const lp::Entry& entry : cost.entries) program.cost[entry.column] += share * entry.value;
    if (!risk.has_tail()) continue;
    const int excess =
        program.add_column(weight * day.weight * tail_weight / risk.tail_share, 0, infinity);
    std::vector<lp::Entry> row = cost.entries;
    row.insert(row.end(), {{threshold, -1}, {excess, -1}});
    program.add_row(std::move(row), -infinity, -cost.constant);
    name("cvar.excess." + label);
  }
  return form;
}

/// The objective with the true curves in place of their tangents.
double true_objective(const Problem& problem, const ExtensiveForm& form,
                      const std::vector<double>& columns) {
  std::vector<double> costs;
  std::vector<double> weights;
  for (int d = 0; d < count(form.days); ++d) {
    double& cost = costs.emplace_back(-infinity);
    for (const WholeDay& copy : form.days[d]) cost = std::max(cost, copy.true_cost(columns));
    weights.push_back(problem.days[d].weight);
  }
  return problem.first_stage.cost(problem.first_stage.read(columns)) +
         problem.risk.of(costs, weights);
}

/// Tangents at the solution, wherever it is further than its share of `allowed` under a curve.
lp::Program missing_tangents(const ExtensiveForm& form, const std::vector<double>& columns,
                             double allowed) {
  lp::Program more;
  for (const std::vector<WholeDay>& copies : form.days) {
    for (const WholeDay& day : copies) {
      for (const Epigraph& epigraph : day.epigraphs) {
        // Below HiGHS's tolerance on rows, a new tangent would change nothing.
        if (epigraph.error(columns) > std::max(allowed / count(day.epigraphs), 2e-7)) {
          epigraph.add_tangent(more, columns[epigraph.variable_column]);
        }
      }
    }
  }
  return more;
}

/// Other solvers take only short, plain and distinct names.
void make_portable(std::vector<std::string>& names) {
  std::map<std::string, int> uses;
  for (std::string& name : names) {
    for (char& c : name) {
      if (std::isalnum(static_cast<unsigned char>(c)) == 0 && c != '.' && c != '@') c = '_';
    }
    if (name.size() > 200) name.erase(0, name.size() - 200);
    if (const int use = ++uses[name]; use > 1) name += fmt::format("#{}", use);
  }
}

}  // namespace

Solution solve_extensive(const Problem& problem, const SolveOptions& options) {
  // Each day then has about weight 1, which keeps its costs well above the dual tolerance.
  const double weight = count(problem.days);
  ExtensiveForm form = write_form(problem, weight, WholeDayOptions().tangents, false);
  lp::Solver solver(lp::Workload::one_large, options.seed);
  solver.load(std::exchange(form.program, {}));
  const bool quadratic = !form.days[0][0].epigraphs.empty();
  solver.set_gap(options.gap * (quadratic ? 0.5 : 0.99), weight * allowance(0, options.gap) / 2);

  Solution best;
  solver.set_monitor([&](double bound, double found) {
    options.report({{std::max(best.bounds.lower, bound / weight),
                     quadratic ? best.bounds.upper : found / weight},
                    count(problem.days)});
    return options.stop();
  });
  while (true) {
    solver.set_time_limit(options.seconds_left());
    const lp::Status status = solver.solve();
    if (status == lp::Status::unbounded) throw Unbounded();
    if (status == lp::Status::infeasible) return {.bounds = {infinity, infinity}};
    const lp::Solution& solved = solver.solution();
    if (solved.objective == infinity) return best;
    best.bounds.lower = std::max(best.bounds.lower, solved.bound / weight);
    if (const double found = true_objective(problem, form, solved.columns);
        found < best.bounds.upper) {
      best = {true, problem.first_stage.read(solved.columns), {best.bounds.lower, found}};
    }
    options.report({best.bounds, count(problem.days)});
    if (best.bounds.gap() <= options.gap || options.stop()) return best;
    const lp::Program more =
        missing_tangents(form, solved.columns, allowance(best.bounds.upper, options.gap) / 4);
    if (more.rows() == 0) return best;
    solver.extend(more);
  }
}

lp::Program named_extensive_form(const Problem& problem, double weight, int tangents) {
  lp::Program program = write_form(problem, weight, tangents, true).program;
  make_portable(program.column_names);
  make_portable(program.row_names);
  return program;
}

}  // namespace firmgrid
