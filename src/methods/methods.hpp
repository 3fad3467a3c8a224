#pragma once

#include <memory>

#include "methods/moment/rules.hpp"
#include "methods/worst_case.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {

class Ambiguity;

struct Planned {
  Solved solved;
  std::optional<WorstCase> worst_case;
  std::optional<Rules> rules;
  Scenarios unserved;  ///< Without a feasible plan: the deviations that help to rule one out.
};

/// The study's method, on some days: how it weighs them, plans on them and prices a plan.
class Planner {
 public:
  /// Keeps references. `days` are the training days, or those that represent them.
  Planner(const Study& study, const DayProgram& program, Scenarios days, Workers& workers);

  [[nodiscard]] Planned plan(const SolveOptions& options) const;
  /// For a method whose days deviate. Without `prove`, it may only search.
  [[nodiscard]] std::optional<WorstCase> worst_case(const Sizes& sizes, bool prove) const;

  /// Throws `FalseBound` if a rival of the plan, priced afresh, beats its lower bound.
  void challenge(const Problem& problem, const Solved& solved, const SolveOptions& options) const;

  /// For a method that runs its days by rules.
  [[nodiscard]] std::optional<Rules> rules(const Sizes& sizes, const SolveOptions& options) const;
  [[nodiscard]] const RuleModel* rule_model() const { return rule_model_.get(); }

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// Whether the method's days deviate, so that `problem()` is not all of it.
  [[nodiscard]] bool deviates() const { return ambiguity_ || rule_model_; }
  [[nodiscard]] std::optional<double> radius() const { return radius_; }
  /// What the method adds to the cost of a day, whatever is built.
  [[nodiscard]] double margin() const { return margin_; }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  void pose_ambiguity();
  void pose_rules();
  void pose_limits();
  [[nodiscard]] Planned solve_checked(const Problem& problem, const SolveOptions& options) const;
  [[nodiscard]] Planned solve_by_method(const Problem& problem, const SolveOptions& options) const;
  [[nodiscard]] Planned solve_frugally(const Problem& problem, const SolveOptions& options) const;
  void warn_of_prices(const Ambiguity& ambiguity);

  const Study& study_;
  Workers& workers_;
  Problem problem_;
  std::shared_ptr<const Ambiguity> ambiguity_;
  std::shared_ptr<const RuleModel> rule_model_;
  std::optional<double> radius_;
  double margin_ = 0;
  Warnings warnings_;
};

/// The training days, or those that `days.representative` reduces them to.
Scenarios planning_days(const Study& study);

/// What one unit of a day's cost in the program comes to in a year.
double money_a_year(const Study& study, const Scale& scale);

}  // namespace firmgrid
