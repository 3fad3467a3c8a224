#include "methods/moment/rule_check.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "assess/diagnosis.hpp"
#include "assess/dispatch_costs.hpp"
#include "base/random.hpp"
#include "history/clock.hpp"

namespace firmgrid {
namespace {

/// Of each kind, shared among the days.
constexpr int trials = 2000;
constexpr int least_trials_a_day = 20;
constexpr int most_limits_named = 10;

class Trial {
 public:
  Trial(const RuleModel& model, int seed) : model_(model), random_(seed) {}

  /// Draws a deviation, and follows the rules through it.
  void run(const DayRules& day, const Parameters& given, bool corner) {
    given_ = given;
    std::vector<double> shares(day.deviations.size());
    for (int first = 0, last = 0; first < count(shares); first = last) {
      while (last < count(shares) && day.deviations[last].step == day.deviations[first].step)
        ++last;
      draw(std::span(day.deviations).subspan(first, last - first), corner, &shares[first]);
    }
    inputs_ = day.day.inputs;
    for (int k = 0; k < count(shares); ++k)
      inputs_[day.deviations[k].input] += shares[k] * day.deviations[k].change;
    values_.clear();
    for (const Rule& rule : day.rules) {
      double& value = values_.emplace_back(rule.constant);
      for (const lp::Entry& term : rule.terms) value += term.value * shares[term.column];
    }
  }

  [[nodiscard]] double cost() const {
    const DayProgram& program = model_.program;
    const std::vector<double> costs = dispatch_costs(program, given_, inputs_, values_);
    double sum = std::accumulate(costs.begin(), costs.end(), 0.0);
    for (const FixedCost& fixed : program.fixed_costs) {
      if (fixed.output == none) sum += fixed.amount.at(given_, inputs_);
    }
    return sum;
  }

  [[nodiscard]] bool breaks_a_limit() const {
    return std::ranges::any_of(model_.rows, [&](const RuleRow& row) {
      if (model_.limits[row.limit].unit.empty()) return false;
      double excess = -row.bound.at(given_, inputs_);
      for (const lp::Entry& entry : row.entries) excess += entry.value * values_[entry.column];
      return (row.equation ? std::abs(excess) : excess) > noticeable;
    });
  }

 private:
  /// Each series goes one way. A sample is scaled into the budget; a corner spends it in turn.
  void draw(std::span<const Deviation> step, bool corner, double* shares) {
    std::vector<std::pair<double, int>> moves;
    for (int k = 0; k < count(step); ++k) {
      const bool two_ways = k + 1 < count(step) && step[k + 1].input == step[k].input;
      const double amount = uniform(random_);
      moves.emplace_back(amount, two_ways && uniform(random_) < 0.5 ? k + 1 : k);
      if (two_ways) ++k;
    }
    std::ranges::sort(moves);
    double total = 0;
    for (const auto& [amount, k] : moves) total += amount;
    for (int i = 0; i < count(moves); ++i) {
      shares[moves[i].second] = corner ? std::clamp(model_.budget - i, 0.0, 1.0)
                                       : moves[i].first * std::min(1.0, model_.budget / total);
    }
  }

  const RuleModel& model_;
  Parameters given_;
  std::mt19937_64 random_;
  Inputs inputs_;
  std::vector<double> values_;
};

}  // namespace

std::vector<std::string> broken_by_rules(const Study& study, const RuleModel& model,
                                         const ParametersOf& given,
                                         const std::vector<DayRules>& days) {
  std::map<std::string, std::pair<double, std::string>> worst;
  for (const DayRules& day : days) {
    const Parameters parameters = given(day.day);
    for (const RuleRow& row : model.rows) {
      const RuleLimit& limit = model.limits[row.limit];
      const double excess = limit.unit.empty() ? 0 : day.worst_excess(model, row, parameters);
      if (excess <= noticeable || excess <= worst[limit.name].first) continue;
      worst[limit.name] = {
          excess, fmt::format("on {} at {}, a deviation breaks {} by {:.4g} {}",
                              label(study.history, day.day), step_label(study.history, row.step),
                              limit.name, excess * limit.scale, limit.unit)};
    }
  }
  std::multimap<double, std::string, std::greater<>> furthest_first;
  for (auto& [name, found] : worst) furthest_first.insert(std::move(found));
  std::vector<std::string> texts;
  for (auto& [excess, text] : furthest_first) {
    if (count(texts) < most_limits_named) texts.push_back(std::move(text));
  }
  return texts;
}

RuleCheck check_rules(const Study& study, const RuleModel& model, const ParametersOf& given,
                      const std::vector<DayRules>& days) {
  const int each = std::max(least_trials_a_day, (trials + count(days) - 1) / count(days));
  const double money = model.program.scale.money * study.history.days_per_year();
  RuleCheck check{.samples = each * count(days), .corners = each * count(days)};
  Trial trial(model, study.solver.seed);
  for (const DayRules& day : days) {
    double costliest = -infinity;
    for (int i = 0; i < 2 * each; ++i) {
      trial.run(day, given(day.day), i >= each);
      const double cost = money * day.day.weight * trial.cost();
      if (i < each) check.mean_cost += cost / each;
      costliest = std::max(costliest, cost);
      check.violations += trial.breaks_a_limit() ? 1 : 0;
    }
    check.worst_cost += costliest;
  }
  check.broken = broken_by_rules(study, model, given, days);
  return check;
}

}  // namespace firmgrid
