#include "solve/extensive.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <optional>

#include "day/day_solver.hpp"
#include "lp/solver.hpp"
#include "solve/side_constraint.hpp"
#include "solve/whole_day.hpp"

namespace firmgrid {
namespace {

/// HiGHS cannot be stopped while it takes in a program, which takes up to this many times as long
/// as writing it did. With less time left than that, the decomposition makes better use of it.
constexpr double deaf_ratio = 10;

/// Each day, or its deviations.
using WrittenDays = std::vector<std::vector<WholeDay>>;

struct ExtensiveForm {
  lp::Program program;
  WrittenDays days;
};

/// Writes one problem's days, its measure and its quotas after the first stage.
class DaysWriter {
 public:
  /// With a `prefix`, which may be empty, everything gets a name.
  DaysWriter(lp::Program& program, const Problem& problem, const FirstStage& first_stage,
             int tangents, std::optional<std::string> prefix, std::function<bool()> give_up = {})
      : program_(program),
        problem_(problem),
        first_stage_(first_stage),
        tangents_(tangents),
        prefix_(std::move(prefix)),
        give_up_(std::move(give_up)) {}

  /// Empty if it was told to give up.
  WrittenDays write(double weight) {
    const Risk risk = problem_.risk.has_tail() ? problem_.risk : Risk();
    // Without a tail the threshold is idle, but HiGHS needs at least one column.
    const double reach = risk.has_tail() ? infinity : 0;
    const int threshold = program_.add_column(0, -reach, reach);
    name("cvar.threshold");
    lp::Expression measure{{{threshold, risk.tail_weight}}};
    for (int d = 0; d < count(problem_.days); ++d) {
      if (give_up_ && give_up_()) return {};
      const Scenario& day = problem_.days[d];
      const std::string label = (day.day == none ? "" : "d") + key_of(day);
      lp::Expression cost = write_day_cost(d, {tangents_, prefix_ ? *prefix_ + label : ""});
      measure.add(day.weight * (1 - risk.tail_weight), cost);
      if (!risk.has_tail()) continue;
      const int excess = program_.add_column(0, 0, infinity);
      measure.entries.push_back({excess, day.weight * risk.tail_weight / risk.tail_share});
      cost.entries.insert(cost.entries.end(), {{threshold, -1}, {excess, -1}});
      program_.add_row(std::move(cost.entries), -infinity, -cost.constant);
      name("cvar.excess." + label);
    }
    write_measure(program_, first_stage_, problem_.measure, std::move(measure), weight);
    name("limit");
    for (const Quota& quota : problem_.program.quotas) write_quota(quota);
    return std::move(days_);
  }

 private:
  void name(const std::string& stem) {
    if (!prefix_) return;
    program_.column_names.resize(program_.columns(), *prefix_ + stem);
    program_.row_names.resize(program_.rows(), *prefix_ + stem);
  }

  /// Returns the day's cost: that of its one copy, or a column above those of its deviations.
  lp::Expression write_day_cost(int d, const WholeDayOptions& options) {
    std::vector<WholeDay>& copies = days_.emplace_back();
    const auto write = [&](const Scenario& day) -> WholeDay& {
      return copies.emplace_back(
          write_whole_day(program_, problem_.program, first_stage_, day, options));
    };
    if (problem_.deviations.empty()) return write(problem_.days[d]).cost;
    const int worst = program_.add_column(0, -infinity, infinity);
    for (const Scenario& deviation : problem_.deviations[d]) {
      lp::Expression& cost = write(deviation).cost;
      if (problem_.distance_unit > 0) {
        cost.entries.push_back(
            {first_stage_.decisions() - 1, -deviation.distance / problem_.distance_unit});
      }
      std::vector<lp::Entry> row = cost.entries;
      row.push_back({worst, -1});
      program_.add_row(std::move(row), -infinity, -cost.constant);
    }
    return {{{worst, 1}}};
  }

  void write_quota(const Quota& quota) {
    for (int d = 0; d < count(days_); ++d) {
      const std::vector<int>& columns = days_[d][0].columns;
      for (int j = 0; j < count(columns); ++j) {
        if (columns[j] != none)
          program_.add_entry(columns[j],
                             problem_.days[d].weight * quota.weights[j / problem_.program.steps]);
      }
    }
    program_.end_row(-infinity, quota.allowance);
    name(fmt::format("limits.{}", name_of(quota.name, limit_names)));
  }

  lp::Program& program_;
  const Problem& problem_;
  const FirstStage& first_stage_;
  int tangents_;
  std::optional<std::string> prefix_;
  std::function<bool()> give_up_;
  WrittenDays days_;
};

ExtensiveForm write_form(const Problem& problem, double weight, int tangents, bool named,
                         const std::function<bool()>& give_up = {}) {
  ExtensiveForm form;
  lp::Program& program = form.program;
  problem.first_stage.write(program, weight);
  for (int i = 0; named && i < count(problem.program.sizes); ++i) {
    const Size& size = problem.program.sizes[i];
    program.column_names.push_back(
        fmt::format("{}.{}", problem.program.owners[size.owner].name,
                    size.terms.unit > 0 ? "units" : name_of(size.dimension)));
  }
  if (named) program.column_names.resize(program.columns(), "link");
  if (named) program.row_names.resize(program.rows(), "sizes");
  form.days = DaysWriter(program, problem, problem.first_stage, tangents,
                         named ? std::optional<std::string>("") : std::nullopt, give_up)
                  .write(weight);
  write_side_constraints(program, problem, named);
  return form;
}

/// The risk of the days' costs, with the true curves in place of their tangents.
double true_risk(const Problem& problem, const ExtensiveForm& form,
                 const std::vector<double>& columns) {
  std::vector<double> costs;
  std::vector<double> weights;
  for (int d = 0; d < count(form.days); ++d) {
    double& cost = costs.emplace_back(-infinity);
    for (const WholeDay& copy : form.days[d]) cost = std::max(cost, copy.true_cost(columns));
    weights.push_back(problem.days[d].weight);
  }
  return problem.risk.of(costs, weights);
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

std::function<bool()> too_late_to_write(const SolveOptions& options) {
  return [&options, at_start = options.seconds_left()] {
    const double left = options.seconds_left();
    return options.stop() || (std::isfinite(left) && left < deaf_ratio * (at_start - left));
  };
}

void write_side_constraints(lp::Program& program, const Problem& problem, bool named) {
  for (const auto& side : problem.side_constraints) {
    DaysWriter(program, side->problem, problem.first_stage, 0,
               named ? std::optional<std::string>("stress.") : std::nullopt)
        .write(0);
  }
}

Solution solve_extensive(const Problem& problem, const SolveOptions& options) {
  // Each day then has about weight 1, which keeps its costs well above the dual tolerance.
  const double weight = count(problem.days);
  ExtensiveForm form =
      write_form(problem, weight, WholeDayOptions().tangents, false, too_late_to_write(options));
  if (form.days.empty()) return {};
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
    const Decisions sizes = problem.first_stage.read(solved.columns);
    const double risk = true_risk(problem, form, solved.columns);
    const double found = problem.objective(sizes, risk);
    const lp::Program more =
        missing_tangents(form, solved.columns, problem.cost_allowance(found, options.gap) / 4);
    const bool keeps_limit = problem.measure.excess(sizes, risk) == 0 || more.rows() == 0;
    if (found < best.bounds.upper && keeps_limit) best = {true, sizes, {best.bounds.lower, found}};
    options.report({best.bounds, count(problem.days)});
    if (best.bounds.gap() <= options.gap || options.stop() || more.rows() == 0) return best;
    solver.extend(more);
  }
}

lp::Program named_extensive_form(const Problem& problem, double weight, int tangents) {
  Problem counted = problem;
  counted.first_stage.finest_counted = 0;
  lp::Program program = write_form(counted, weight, tangents, true).program;
  make_portable(program.column_names);
  make_portable(program.row_names);
  return program;
}

}  // namespace firmgrid
