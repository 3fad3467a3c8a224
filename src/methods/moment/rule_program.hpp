#pragma once

#include "day/cut.hpp"
#include "methods/moment/counterpart.hpp"
#include "methods/moment/growing_program.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// A day, and which of the model's lazy rows and shedding variables it has needed so far.
struct RuleDay {
  Scenario day;
  std::vector<int> needed_rows;
  std::vector<int> shed_lives;  ///< By variable: for how many more solves it has a rule.
  lp::Basis basis;              ///< Of its last program at fixed sizes.
};

/// The counterparts of some days in one program, whose first columns are the sizes.
class RuleProgram {
 public:
  /// Keeps references. The sizes are chosen too, for the problem's limits and for its objective
  /// times the options' weight. With `every_row`, no row is left out at first. If told to
  /// `give_up` while it is written, its solve is interrupted at once.
  RuleProgram(const RuleModel& model, const Problem& problem, std::span<RuleDay> days,
              const CounterpartOptions& options, bool every_row, std::function<bool()> give_up);
  /// For one day, whose first columns are its fixed parameters.
  RuleProgram(const RuleModel& model, RuleDay& day, const CounterpartOptions& options,
              const Parameters& fixed, bool keeps_basis);

  void set_time_limit(double seconds) { solver_.set_time_limit(seconds); }
  /// Adds lazy rows until none is violated.
  lp::Status solve(double gap, const lp::Monitor& monitor, Work& work);

  [[nodiscard]] const lp::Solution& solution() const { return solver_.solution(); }
  /// Whether the solution and its bound were checked against the program, not taken on trust.
  [[nodiscard]] bool is_checked() const { return solver_.is_interior(); }
  [[nodiscard]] Sizes sizes() const;
  /// Whether the solution, even of an interrupted search, keeps every row.
  [[nodiscard]] bool has_rules() const { return has_rules_; }
  [[nodiscard]] DayRules rules(int day) const {
    return counterparts_[day].rules(solution().columns);
  }
  /// Of the days, if the sizes were chosen.
  [[nodiscard]] double mean_cost() const { return mean_cost_.at(solution().columns); }

  // For one day at fixed sizes, without whole switches.
  [[nodiscard]] std::vector<double> worst_centre() const {
    return counterparts_[0].worst_centre(solution().duals);
  }
  [[nodiscard]] std::vector<RuleWorth> worths() const {
    return counterparts_[0].worths(solution().duals);
  }
  [[nodiscard]] Cut cut() const;

 private:
  void write_day(RuleDay& day, ParameterMap columns, const CounterpartOptions& options,
                 Appendix& out);
  /// Those that the solution violates most, or all of them.
  bool add_lazy_rows(bool all);

  const RuleModel& model_;
  const FirstStage* first_stage_ = nullptr;  ///< Unless the parameters are fixed.
  std::span<RuleDay> days_;
  const Sizes* fixed_ = nullptr;
  bool keeps_basis_ = false;
  lp::Expression mean_cost_;
  std::vector<Counterpart> counterparts_;
  GrowingProgram solver_;
  bool has_rules_ = false;
  std::function<bool()> give_up_ = [] { return false; };
  bool given_up_ = false;
};

}  // namespace firmgrid
