#pragma once

#include <any>
#include <filesystem>
#include <memory>

#include "planning/dispatcher.hpp"
#include "planning/worst_case.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {

/// A way to run the days without foresight.
struct Policy {
  double cost = 0;  ///< For a day. Infinite if it cannot keep every limit.
  std::any rules;   ///< In its method's own form.
};

struct Planned {
  Solved solved;
  std::optional<WorstCase> worst_case;
  std::optional<Policy> policy;
  Scenarios unserved;  ///< Without a feasible plan: the deviations that help to rule one out.
};

/// What a method that plans for a worst case guards against.
struct Guard {
  std::optional<double> radius;
  bool worst_day = false;  ///< One of the days themselves, rather than a distribution.
};

struct ReportTerms {
  bool thorough = false;  ///< If not, only the outcome's status and warnings are wanted.
  bool given = false;     ///< Whether the plan came from a file.
  std::function<bool()> interrupted;
};

/// A method, posed on some days: it plans on them, and evaluates a plan. As it stands it minimises
/// the problem's own risk, and a method overrides whatever it does otherwise.
class Planner {
 public:
  /// Keeps references. Writes the problem's first stage, for the days that the method gave it.
  Planner(Dispatcher& dispatcher, Problem problem);
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;
  virtual ~Planner() = default;

  /// Adds the objective, and the limits on the operating cost and on the stress days.
  void pose_limits();

  [[nodiscard]] virtual Planned plan(const SolveOptions& options);
  /// Of a point that no search gave. If it has sizes alone, it gets the links that are best by the
  /// method's own measure, unless that is the mean: the replay finds those.
  [[nodiscard]] Planned evaluate(const Decisions& point, const SolveOptions& options) const;
  /// Throws `FalseBound` if a rival of the plan, evaluated afresh, beats its lower bound.
  void challenge(const Problem& problem, const Solved& solved, const SolveOptions& options) const;

  /// Whether the days deviate, so that a plan has a worst case or a policy.
  [[nodiscard]] virtual bool deviates() const { return false; }
  /// Without `prove`, it may only search.
  [[nodiscard]] virtual std::optional<WorstCase> worst_case(const Sizes& /*sizes*/,
                                                            bool /*prove*/) const {
    return std::nullopt;
  }
  [[nodiscard]] virtual std::optional<Policy> policy(const Sizes& /*sizes*/,
                                                     const SolveOptions& /*options*/) const {
    return std::nullopt;
  }
  [[nodiscard]] virtual std::optional<Guard> guard() const { return std::nullopt; }

  /// What the method adds to the cost of a day, whatever is built.
  [[nodiscard]] virtual double fixed_margin() const { return 0; }
  /// And what it adds for these sizes.
  [[nodiscard]] virtual double margin_at(const Sizes& /*sizes*/) { return 0; }
  /// What it adds to the shed on the stress days.
  [[nodiscard]] virtual Cut stress_margin() const { return {}; }

  /// Takes what a result file holds for this method, before that plan is evaluated.
  virtual void read_saved(const std::filesystem::path& /*file*/, Warnings& /*warnings*/) {}
  /// Adds its findings, once the plan has been assessed.
  virtual void report(Outcome& /*outcome*/, const Planned& /*planned*/,
                      const ReportTerms& /*terms*/) {}
  /// Why there is no plan, if the method is the cause rather than the days.
  [[nodiscard]] virtual std::string explain_failure(const Planned& /*planned*/) const { return ""; }

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// What the objective holds beyond the problem's.
  [[nodiscard]] double offset() const { return problem_.measure.weight * fixed_margin(); }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 protected:
  /// One search, of the problem or of one like it.
  [[nodiscard]] virtual Planned search(const Problem& problem, const SolveOptions& options) const;
  /// As many as the objective needs, with their bounds challenged.
  [[nodiscard]] Planned solve_frugally(const Problem& problem, const SolveOptions& options) const;

  const Study& study_;
  Workers& workers_;
  Problem problem_;
  Warnings warnings_;

 private:
  [[nodiscard]] Planned solve_checked(const Problem& problem, const SolveOptions& options) const;
};

/// The study's method on these days. It can evaluate plans, and make them after `pose_limits`.
std::unique_ptr<Planner> pose(Dispatcher& dispatcher, Scenarios days);

/// The training days, or those that `days.representative` reduces them to.
Scenarios planning_days(const Study& study);

/// The risk that is the cost of the costliest of these days.
Risk worst_of(const Scenarios& days);

/// What one unit of a day's cost in the program comes to in a year.
double money_a_year(const Study& study, const Scale& scale);

}  // namespace firmgrid
