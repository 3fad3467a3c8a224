#include "methods/moment/moment.hpp"

#include <algorithm>
#include <cmath>

#include "methods/moment/patience.hpp"
#include "methods/moment/rule_job.hpp"
#include "methods/moment/swung_days.hpp"
#include "solve/decomposition.hpp"
#include "solve/extensive.hpp"

namespace firmgrid {
namespace {

/// At full memory. The factors of a day's rules grow faster than their coefficients, and beyond
/// this many one program is slower than the passes.
constexpr double most_coefficients_of_a_day = 3e4;
/// Of all days. They take about a kilobyte each.
constexpr double most_coefficients_in_one_piece = 3e5;
/// Each costs a pass of rules, and makes every later pass with foresight longer.
constexpr int most_swing_rounds = 20;

Policy policy_of(Rules rules) {
  const double cost = rules.cost;
  return {cost, std::move(rules)};
}

class RuleSearch {
 public:
  RuleSearch(const RuleModel& model, const RuleSettings& settings, const Problem& problem,
             Workers& workers, const SolveOptions& options)
      : model_(model),
        problem_(problem),
        workers_(workers),
        options_(options),
        patience_(settings.proof_effort),
        latest_(problem.days.size()),
        swung_(model, problem.days, workers) {
    options_.stop = [this, &options] { return options.stop() || patience_.has_ended(); };
    for (const Scenario& day : problem.days) days_.push_back({day});
    // Where nothing links the steps, the past says nothing useful.
    full_memory_ =
        problem.program.linked ? std::min(settings.memory, problem.program.steps - 1) : 0;
  }

  Planned plan(bool plainly) {
    plainly &= problem_.first_stage.counts_all_units();
    if (plainly) solve_in_one_piece(true);
    // Without a plan, the decomposition soon finds one, or shows what is at fault.
    if (!plan().feasible) {
      for (RuleDay& day : days_) day = {day.day};
      decompose();
    }
    // Whole switches make a day's cost non-convex, so cuts alone may not close the gap.
    if (!plainly && (model_.switches > 0 || is_quicker_in_one_piece()) && !finished())
      solve_in_one_piece(false);
    return std::move(best_);
  }

  Rules evaluate(const Sizes& sizes) {
    Rules best{.cost = infinity};
    double bound = -infinity;
    for (memory_ = 0;; memory_ = next_memory()) {
      std::optional<Rules> rules = rules_at(sizes, std::isfinite(best.cost));
      if (!rules) return best;
      if (rules->cost <= best.cost) best = std::move(*rules);
      if (memory_ == full_memory_) return best;
      if (std::isinf(best.cost)) continue;
      patience_.note(Bounds{bound, best.cost}.gap());
      bound = std::max(bound, relaxed_cost(sizes));
      const double gap = Bounds{bound, best.cost}.gap();
      if (options_.stop() || gap <= options_.gap / 10) return best;
      patience_.note(gap);
    }
  }

 private:
  Solution& plan() { return best_.solved.solution; }
  [[nodiscard]] int next_memory() const { return std::min(std::max(1, 2 * memory_), full_memory_); }

  /// Each longer memory takes dozens of passes. Without whole units, a small study is sooner
  /// solved once, at full memory.
  [[nodiscard]] bool is_quicker_in_one_piece() const {
    if (problem_.first_stage.has_units() || full_memory_ == 0) return false;
    double coefficients = 0;
    for (const Scenario& day : problem_.days) {
      const double seen = count(model_.deviations(day)) * (full_memory_ + 1.0);
      const double own = count(model_.prices) * seen / (2 * problem_.program.steps);
      if (own > most_coefficients_of_a_day) return false;
      coefficients += own;
    }
    return coefficients <= most_coefficients_in_one_piece;
  }

  bool finished() {
    return plan().bounds.lower == infinity ||
           (plan().feasible && (plan().bounds.gap() <= options_.gap || options_.stop()));
  }

  /// What the present memory proves of the rules of any memory at these sizes.
  double relaxed_cost(const Sizes& sizes) {
    const std::vector<DayAnswer> found =
        answers(RuleJob::Wanted::cut, every_day(count(days_)), sizes, true);
    double sum = 0;
    for (int d = 0; d < count(found); ++d) {
      if (found[d].interrupted) return -infinity;
      sum += problem_.days[d].weight * found[d].cost;
    }
    return sum;
  }

  /// Whether the best plan's rules are further from their relaxation than the gap allows.
  bool needs_more_memory() {
    if (!plan().feasible) return false;
    const double cost = best_.policy->cost;
    return cost - relaxed_cost(plan().decisions) >
           problem_.cost_allowance(plan().bounds.upper, options_.gap);
  }

  void raise_bound(double bound) {
    Bounds& bounds = plan().bounds;
    bounds.lower = std::max(
        bounds.lower, std::min(bound - problem_.measure.weight * model_.curve_error, bounds.upper));
    if (plan().feasible) patience_.note(bounds.gap());
    options_.report({bounds, count(days_)});
  }

  void offer(const Sizes& sizes, Rules rules) {
    const bool too_dear =
        problem_.measure.excess(sizes, rules.cost) > 2 * problem_.measure.tolerance();
    const double cost = too_dear ? infinity : problem_.objective(sizes, rules.cost);
    if (cost >= plan().bounds.upper && plan().feasible) return;
    plan() = {std::isfinite(cost), sizes, {plan().bounds.lower, cost}};
    best_.policy = policy_of(std::move(rules));
    raise_bound(-infinity);
  }

  void offer_rules_at(const Sizes& sizes, bool may_stop) {
    if (auto rules = rules_at(sizes, may_stop)) offer(sizes, std::move(*rules));
  }

  /// Empty if `may_stop` and the search was stopped.
  std::optional<Rules> rules_at(const Sizes& sizes, bool may_stop) {
    std::vector<DayAnswer> found =
        answers(RuleJob::Wanted::rules, every_day(count(days_)), sizes, may_stop);
    Rules rules{.memory = memory_};
    for (int d = 0; d < count(days_); ++d) {
      if (found[d].interrupted) return std::nullopt;
      rules.cost += problem_.days[d].weight * found[d].cost;
      rules.days.push_back(std::move(found[d].rules));
    }
    return rules;
  }

  /// For each of these days, at the present memory. With `may_stop`, each has the work that is
  /// left.
  std::vector<DayAnswer> answers(RuleJob::Wanted wanted, const std::vector<int>& days,
                                 const Sizes& sizes, bool may_stop,
                                 const Stop& abandon = never_stop) {
    const Stop stop = [&] { return abandon() || (may_stop && options_.stop()); };
    std::vector<DayAnswer> found(days.size());
    const auto take = [&](int i) {
      latest_[days[i]].parameters = problem_.first_stage.parameters(problem_.days[days[i]], sizes);
      latest_[days[i]].work = {may_stop ? patience_.left() : infinity};
      latest_[days[i]].day = std::move(days_[days[i]]);
      return std::move(latest_[days[i]]);
    };
    const auto give = [&](int i, RuleTask task) {
      found[i] = std::exchange(task.answer, {});
      days_[days[i]] = std::move(task.day);
      latest_[days[i]] = std::move(task);
    };
    share(workers_,
          RuleJob{model_, !problem_.first_stage.has_units(), wanted, memory_, full_memory_,
                  options_.gap / 10},
          count(days), stop, take, give);
    for (const int d : days) {
      patience_.spend(latest_[d].work.spent / count(days_));
      if (latest_[d].work.is_used_up()) patience_.run_out();
    }
    return found;
  }

  /// Rules are worked out only at sizes that could be a plan. Elsewhere foresight gives the cut.
  void evaluate_pass(const DayPass& pass) {
    const bool with_rules = !by_foresight_ && problem_.first_stage.is_whole(pass.point);
    if (!with_rules && swung_.empty()) return evaluate_days(workers_, problem_.days, pass);
    std::vector<DayValue> values(pass.days.size());
    evaluate_days(workers_, problem_.days,
                  {pass.first_stage, pass.days, pass.point, pass.accuracy, pass.memories,
                   [&](int i, DayValue value) { values[i] = std::move(value); }});
    swung_.raise(values, pass);
    if (with_rules) return keep_with_rules(values, pass);
    for (int i = 0; i < count(values); ++i) pass.keep(i, std::move(values[i]));
  }

  void keep_with_rules(std::vector<DayValue>& values, const DayPass& pass) {
    std::vector<int> served;
    for (int i = 0; i < count(values); ++i) {
      if (!values[i].shortfall) served.push_back(pass.days[i]);
    }
    std::vector<DayAnswer> found =
        answers(RuleJob::Wanted::cut, served, pass.point, plan().feasible, pass.abandon);
    for (int i = 0, next = 0; i < count(values); ++i) {
      DayValue& value = values[i];
      if (!value.shortfall) {
        DayAnswer& answer = found[next++];
        if (answer.interrupted && pass.abandon()) continue;
        if (answer.interrupted) {
          value.step_costs = {infinity};
        } else if (std::isinf(answer.cost)) {
          value.shortfall = std::move(answer.cut);
        } else if (answer.cost >= value.cost()) {
          value = {{answer.cost}, {std::move(answer.cut)}};
        }
      }
      pass.keep(i, std::move(value));
    }
  }

  /// Plans with foresight, on the days and then on the pairs that each plan's rules point to.
  Solution solve_with_foresight(Subproblems& subproblems, SolveOptions inner) {
    by_foresight_ = true;
    memory_ = 0;
    Solution trial = solve_decomposed(problem_, subproblems, inner);
    raise_bound(trial.bounds.lower);
    inner.gap = options_.gap / 5;
    for (int round = 0; round < most_swing_rounds && trial.feasible; ++round) {
      offer_rules_at(trial.decisions, plan().feasible);
      bool added = false;
      for (int d = 0; d < count(days_); ++d) added |= swung_.add(d, latest_[d].latest.centre);
      if (!added || finished()) break;
      const Solution before = trial;
      trial = resume_decomposed(problem_, subproblems, before.decisions, inner);
      raise_bound(trial.bounds.lower);
      // Other whole units have other worst deviations, however little the bound has risen.
      const bool moved = problem_.first_stage.has_units() && trial.decisions != before.decisions;
      const double open = plan().bounds.upper - before.bounds.lower;
      if (finished() || (!moved && trial.bounds.lower - before.bounds.lower <= open / 10)) break;
    }
    by_foresight_ = false;
    return trial;
  }

  void decompose() {
    best_.solved.strategy = Strategy::decomposed;
    Subproblems subproblems(problem_, workers_,
                            {"rules", [this](const DayPass& pass) { evaluate_pass(pass); }},
                            Subproblems::Cuts::by_day);
    SolveOptions inner = options_;
    inner.stop = [&] { return options_.stop() || plan().bounds.gap() <= options_.gap; };
    inner.report = [&](const Iteration& now) {
      raise_bound(now.days == count(days_) ? now.bounds.lower : -infinity);
    };
    Solution trial = solve_with_foresight(subproblems, inner);
    if (!finished() && is_quicker_in_one_piece() && needs_more_memory()) return;
    for (; trial.feasible && !finished(); memory_ = next_memory()) {
      // The relaxation's own slack takes up some of the gap, though how much is not known yet.
      inner.gap = options_.gap / (memory_ == full_memory_ ? 2 : 5);
      // The last plan with the new memory, which is quick to find, stands by in case time runs out.
      offer_rules_at(trial.decisions, plan().feasible);
      if (finished()) return;
      trial = resume_decomposed(problem_, subproblems, Sizes(trial.decisions), inner);
      raise_bound(trial.bounds.lower);
      if (!trial.feasible || plan().bounds.gap() <= options_.gap) return;
      // Even out of time, rules without memory are worth their one pass.
      offer_rules_at(trial.decisions, plan().feasible && memory_ > 0);
      if (finished() || memory_ == full_memory_ || is_quicker_in_one_piece()) return;
      // What the plans ruled out so far have needed would only slow the larger programs to come.
      for (RuleDay& day : days_) day = {day.day};
    }
  }

  void solve_in_one_piece(bool every_row) {
    const double weight = count(days_);
    const bool may_stop = every_row || plan().feasible;
    RuleProgram program(model_, problem_, days_,
                        {.memory = full_memory_, .cost_weight = weight, .whole_switches = true},
                        every_row, may_stop ? too_late_to_write(options_) : never_stop);
    if (may_stop) program.set_time_limit(options_.seconds_left());
    // The plain counterpart was asked for by name, so it runs to its end.
    const auto allowed = [&] { return every_row ? infinity : weight * patience_.left(); };
    Work work{allowed()};
    const lp::Status status = program.solve(
        options_.gap / 2,
        [&](double bound, double /*best*/) {
          patience_.spend(std::exchange(work.spent, 0) / weight);
          raise_bound(bound / weight);
          work.allowed = allowed();
          return may_stop && options_.stop();
        },
        work);
    if (status == lp::Status::unbounded) throw Unbounded();
    raise_bound(status == lp::Status::infeasible ? infinity : program.solution().bound / weight);
    if (!program.has_rules()) return;
    Sizes sizes = program.sizes();
    if (const FirstStage& stage = problem_.first_stage; !stage.is_whole(sizes)) {
      // Units that no column counts were relaxed.
      for (int i = 0; i < count(sizes); ++i)
        sizes[i] = stage.nearest_allowed(i, sizes[i] + 0.49 * stage.units[i]);
      stage.follow_ties(sizes);
      if (stage.allows(sizes)) offer(sizes, evaluate(sizes));
      return;
    }
    Rules rules{.memory = full_memory_, .cost = program.mean_cost()};
    for (int d = 0; d < count(days_); ++d) rules.days.push_back(program.rules(d));
    // Where their cost is not in the objective, these are only some rules that keep the limits.
    if (problem_.measure.weight == 0) {
      if (Rules best = evaluate(sizes); best.cost < rules.cost) rules = std::move(best);
    }
    // The planner challenges the bound of an extensive form, which is taken on trust unless it has
    // been checked against the program itself.
    if (!program.is_checked()) best_.solved.strategy = Strategy::extensive;
    offer(sizes, std::move(rules));
  }

  const RuleModel& model_;
  const Problem& problem_;
  Workers& workers_;
  SolveOptions options_;
  Patience patience_;
  std::vector<RuleDay> days_;
  std::vector<RuleTask> latest_;  ///< By day. Each holds its day only while it is solved.
  SwungDays swung_;
  int full_memory_ = 0;
  int memory_ = 0;
  bool by_foresight_ = false;  ///< Whether even whole plans are evaluated without rules.
  Planned best_;
};

}  // namespace

Planned plan_with_rules(const RuleModel& model, const RuleSettings& settings,
                        const Problem& problem, Strategy strategy, Workers& workers,
                        const SolveOptions& options) {
  return RuleSearch(model, settings, problem, workers, options)
      .plan(strategy == Strategy::extensive);
}

Policy best_rules(const RuleModel& model, const RuleSettings& settings, const Problem& problem,
                  Workers& workers, const Sizes& sizes, const SolveOptions& options) {
  return policy_of(RuleSearch(model, settings, problem, workers, options).evaluate(sizes));
}

}  // namespace firmgrid
