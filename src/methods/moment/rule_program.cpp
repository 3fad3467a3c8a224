#include "methods/moment/rule_program.hpp"

#include <algorithm>

#include "solve/extensive.hpp"

namespace firmgrid {
namespace {

/// A row sums many of the solver's own rows, each of which may be off by its tolerance.
constexpr double tolerance = 3e-7;
constexpr int rows_a_step = 6;

/// As on one bus. A network has many more, of which few ever bind.
bool has_few_lazy_rows(const RuleModel& model) {
  return 2 * std::ranges::count_if(model.rows, &RuleRow::lazy) <= count(model.rows);
}

}  // namespace

RuleProgram::RuleProgram(const RuleModel& model, const Problem& problem, std::span<RuleDay> days,
                         const CounterpartOptions& options, bool every_row,
                         std::function<bool()> give_up)
    : model_(model), first_stage_(&problem.first_stage), days_(days), give_up_(std::move(give_up)) {
  Appendix out;
  lp::Program& program = out.program;
  first_stage_->write(program, 0);
  out.add_column(0, 0, 0);  // HiGHS does not solve a program without columns.
  for (RuleDay& day : days) {
    CounterpartOptions own = options;
    own.cost_weight = day.day.weight;
    write_day(day, first_stage_->column_map_for(day.day), own, out);
    given_up_ = give_up_();
    if (given_up_) return;
  }
  // The counterparts wrote the days' mean cost as the objective; it is the problem's measure.
  mean_cost_.constant = std::exchange(program.offset, 0);
  for (int c = 0; c < program.columns(); ++c) {
    if (program.cost[c] != 0) mean_cost_.entries.push_back({c, program.cost[c]});
    program.cost[c] = c < first_stage_->decisions() ? options.cost_weight * first_stage_->costs[c] *
                                                          first_stage_->column_unit(c)
                                                    : 0;
  }
  write_measure(program, *first_stage_, problem.measure, mean_cost_, options.cost_weight);
  write_side_constraints(program, problem);
  // With every row, it is solved as any other tool would solve it.
  solver_.load(std::move(program), !every_row);
  // The interior-point method would start afresh for each round of lazy rows.
  if (every_row || (solver_.is_interior() && has_few_lazy_rows(model))) add_lazy_rows(true);
  give_up_ = [] { return false; };
}

RuleProgram::RuleProgram(const RuleModel& model, RuleDay& day, const CounterpartOptions& options,
                         const Parameters& fixed, bool keeps_basis)
    : model_(model),
      days_(&day, 1),
      fixed_(&fixed),
      keeps_basis_(keeps_basis && !options.whole_switches) {
  Appendix out;
  for (const double value : fixed) out.add_column(0, value, value);
  out.add_column(0, 0, 0);
  write_day(day, ParameterMap::identity(count(fixed)), options, out);
  // At fixed sizes the simplex method, which goes on from its basis as rows are added, is beaten
  // only where the dual is the smaller program: as a rule, within a budget of 1.
  const bool is_tall = out.program.rows() > out.program.columns();
  solver_.load(std::move(out.program), is_tall);
  // With the same rules and rows as last time, only the sizes have moved.
  if (keeps_basis_) solver_.start_from(day.basis);
}

void RuleProgram::write_day(RuleDay& day, ParameterMap columns, const CounterpartOptions& options,
                            Appendix& out) {
  Counterpart& counterpart =
      counterparts_.emplace_back(model_, std::move(columns), day.day, options, out);
  for (const RuleRow& row : model_.rows) {
    if (!row.lazy) counterpart.write_row(row, out);
  }
  for (const int row : day.needed_rows) counterpart.write_row(model_.rows[row], out);
}

Sizes RuleProgram::sizes() const { return first_stage_->read(solution().columns); }

bool RuleProgram::add_lazy_rows(bool all) {
  Appendix out{.first_column = solver_.columns(), .first_row = solver_.rows()};
  bool added = false;
  for (int d = 0; d < count(days_); ++d) {
    std::vector<bool> present(model_.rows.size());
    for (const int row : days_[d].needed_rows) present[row] = true;
    const Parameters point = fixed_ != nullptr ? *fixed_
                             : all             ? Parameters()
                                               : first_stage_->parameters(days_[d].day, sizes());
    const DayRules found = all ? DayRules() : rules(d);
    std::vector<std::pair<double, int>> violated;
    for (int i = 0; i < count(model_.rows); ++i) {
      if (!model_.rows[i].lazy || present[i]) continue;
      const double excess = all ? 1 : counterparts_[d].excess(found, model_.rows[i], point);
      if (excess > tolerance) violated.emplace_back(-excess, i);
    }
    std::ranges::sort(violated);
    std::vector<int> taken(model_.program.steps);
    for (const auto& [excess, i] : violated) {
      if (!all && ++taken[model_.rows[i].step] > rows_a_step) continue;
      given_up_ = all && give_up_();
      if (given_up_) return false;
      days_[d].needed_rows.push_back(i);
      counterparts_[d].write_row(model_.rows[i], out);
      added = true;
    }
  }
  if (added) solver_.extend(out.program);
  return added;
}

lp::Status RuleProgram::solve(double gap, const lp::Monitor& monitor, Work& work) {
  if (given_up_) return lp::Status::interrupted;
  while (true) {
    const lp::Status status = solver_.solve(gap, monitor, work);
    if (status == lp::Status::unbounded && add_lazy_rows(true)) continue;
    if (solution().objective == infinity) return status;
    has_rules_ = !add_lazy_rows(false);
    if (has_rules_ && keeps_basis_) days_[0].basis = solver_.basis();
    if (has_rules_ || status == lp::Status::interrupted) return status;
  }
}

Cut RuleProgram::cut() const {
  const auto first = solution().reduced_costs.begin();
  Cut cut{.slopes = {first, first + count(*fixed_)}};
  cut.constant = solution().bound - cut.at(*fixed_);
  return cut;
}

}  // namespace firmgrid
