#include "methods/moment/rule_solver.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

/// A shortfall below this is within the solver's tolerances, in the master as in the day.
constexpr double negligible_shortfall = 5e-7;
/// At this price, rules that are feasible but for rounding have no more shortfall than that.
constexpr double penalty = 1e5;
constexpr double least_rule_gain = 1e-8;
/// A shedding variable keeps its rule for this many solves after it was last wanted.
constexpr int solves_kept = 3;

/// Gives rules only to the assets that are built, and to the shedding that pays.
class RuleSolver {
 public:
  RuleSolver(const RuleModel& model, RuleDay& day, const Parameters& parameters, bool keeps_basis,
             const CounterpartOptions& options)
      : model_(model),
        keeps_basis_(keeps_basis),
        day_(day),
        parameters_(parameters),
        options_(options),
        absent_(model.prices.size()) {
    const DayProgram& program = model.program;
    day.shed_lives.resize(program.variables.size());
    for (int j = 0; j < count(program.variables); ++j) {
      const Variable& variable = program.variables[j];
      const bool nothing = variable.lower.at(parameters, day.day.inputs) == 0 &&
                           variable.upper.at(parameters, day.day.inputs) == 0;
      // Switches leave no duals by which to tell what pays.
      absent_[j] = is_shed(j) ? day.shed_lives[j] == 0 && model.switches == 0 : nothing;
    }
    options_.absent = &absent_;
  }

  /// False if infeasible.
  bool attempt(double cost_weight, double violation_price, double gap,
               const std::function<bool()>& stop, Work& work) {
    options_.cost_weight = cost_weight;
    options_.violation_price = violation_price;
    while (true) {
      RuleProgram program(model_, day_, options_, parameters_, keeps_basis_);
      const lp::Status status = program.solve(
          gap, [&](double /*bound*/, double /*best*/) { return stop(); }, work);
      if (status == lp::Status::unbounded) throw Unbounded();
      if (status == lp::Status::infeasible && admit_all_shedding()) continue;
      answer.interrupted = status == lp::Status::interrupted;
      if (status != lp::Status::optimal) return answer.interrupted;
      answer.cost = program.solution().objective;
      answer.rules = program.rules(0);
      if (options_.whole_switches || read_duals(program)) break;
    }
    for (int j = 0; j < count(day_.shed_lives); ++j) {
      const Rule& rule = answer.rules.rules[j];
      int& left = day_.shed_lives[j];
      left = is_shed(j) && (rule.constant > 0 || !rule.terms.empty()) ? solves_kept
                                                                      : std::max(left - 1, 0);
    }
    return true;
  }

  DayAnswer answer;

 private:
  [[nodiscard]] bool is_shed(int j) const {
    return model_.program.quantity_of(j).role == Role::shed;
  }

  bool admit_all_shedding() {
    bool any = false;
    for (int j = 0; model_.program.may_shed && j < count(day_.shed_lives); ++j) {
      any |= is_shed(j) && absent_[j];
      absent_[j] = absent_[j] && !is_shed(j);
    }
    return any;
  }

  /// False if they show shedding that would pay, which is then let in.
  bool read_duals(const RuleProgram& program) {
    answer.cut = program.cut();
    if (options_.cost_weight > 0) answer.centre = program.worst_centre();
    const std::vector<RuleWorth> worths = program.worths();
    bool complete = true;
    for (int j = 0; j < count(day_.shed_lives); ++j) {
      if (!absent_[j] || (is_shed(j) && !model_.program.may_shed)) continue;
      const Cut least = least_worth(model_, answer.rules, j, worths[j]);
      answer.cut.add(1, least);
      if (!is_shed(j) || least.at(parameters_) > -least_rule_gain) continue;
      absent_[j] = complete = false;
      day_.shed_lives[j] = solves_kept;
    }
    return complete;
  }

  const RuleModel& model_;
  bool keeps_basis_;
  RuleDay& day_;
  const Parameters& parameters_;
  CounterpartOptions options_;
  std::vector<bool> absent_;
};

}  // namespace

DayAnswer solve_rules(const RuleModel& model, RuleDay& day, const Parameters& parameters,
                      bool keeps_basis, const CounterpartOptions& options, double gap,
                      const std::function<bool()>& stop, Work& work) {
  RuleSolver solver(model, day, parameters, keeps_basis, options);
  DayAnswer& answer = solver.answer;
  if (solver.attempt(1, infinity, gap, stop, work)) return std::move(answer);
  if (!solver.attempt(0, 1, gap, stop, work)) {
    throw lp::Failure("HiGHS found no solution to rules that always have one");
  }
  if (answer.interrupted || answer.cost > negligible_shortfall) {
    answer.cost = infinity;
  } else {
    solver.attempt(1, penalty, gap, stop, work);
  }
  return std::move(answer);
}

}  // namespace firmgrid
