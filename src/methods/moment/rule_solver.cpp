#include "methods/moment/rule_solver.hpp"

namespace firmgrid {
namespace {

/// A shortfall below this is within the solver's tolerances, in the master as in the day.
constexpr double negligible_shortfall = 5e-7;
/// At this price, rules that are feasible but for rounding have no more shortfall than that.
constexpr double penalty = 1e5;

}  // namespace

DayAnswer solve_rules(const RuleModel& model, const FirstStage& first_stage, RuleDay& day,
                      const Sizes& sizes, CounterpartOptions options, double gap,
                      const std::function<bool()>& stop) {
  DayAnswer answer;
  // False if infeasible.
  const auto attempt = [&](double cost_weight, double violation_price) {
    options.cost_weight = cost_weight;
    options.violation_price = violation_price;
    RuleProgram program(model, first_stage, {&day, 1}, options, &sizes);
    const lp::Status status =
        program.solve(gap, [&](double /*bound*/, double /*best*/) { return stop(); });
    if (status == lp::Status::unbounded) throw Unbounded();
    answer.interrupted = status == lp::Status::interrupted;
    if (status != lp::Status::optimal) return answer.interrupted;
    answer.cost = program.solution().objective;
    answer.rules = program.rules(0);
    if (options.whole_switches) return true;
    answer.cut = program.cut();
    if (cost_weight > 0) answer.centre = program.worst_centre();
    return true;
  };
  if (attempt(1, infinity)) return answer;
  if (!attempt(0, 1))
    throw std::runtime_error("HiGHS found no solution to rules that always have one");
  if (answer.interrupted || answer.cost > negligible_shortfall) {
    answer.cost = infinity;
  } else {
    attempt(1, penalty);
  }
  return answer;
}

}  // namespace firmgrid
