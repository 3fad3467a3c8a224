#pragma once

#include "lp/solver.hpp"
#include "methods/ambiguity/adversary.hpp"
#include "solve/whole_day.hpp"

namespace firmgrid {

/// An upper bound on a day's worst case, from an operator who is less free than the real one.
///
/// This operator settles in advance what each step hands to the others, such as the change in
/// stored energy, and only then sees each step's deviation. The steps are then independent, and the
/// best such policy is one linear program with a copy of each step for each pattern. It is exact
/// once every step is down to one pattern.
class PolicyBound {
 public:
  /// A step with a pattern.
  struct Case {
    int step = 0;
    int pattern = 0;
    double weight = 0;  ///< After a solve: the adversary's probability of it, from the duals.
    double strain = 0;  ///< After a solve: how much it restricts what its step hands on.
  };

  PolicyBound(const Ambiguity& ambiguity, const DayProgram& program, const Scenario& day,
              const Probe& probe);

  /// Without those that repeat another pattern's inputs at their step.
  [[nodiscard]] const std::vector<Case>& cases() const { return cases_; }
  [[nodiscard]] int columns() const { return solver_.columns(); }

  /// The bound when the adversary has only the `allowed` cases; infinite if no policy serves them
  /// all.
  double solve(const std::vector<bool>& allowed);

 private:
  struct Copy {
    WholeDay block;
    double discount = 0;  ///< The price of its distance.
    int cost_row = 0;
    std::vector<int> link_rows;
    bool allowed = true;
  };

  void write_copies(const Ambiguity& ambiguity, const DayProgram& program, const Scenario& day,
                    const Probe& probe);
  void write_link(const Constraint& constraint, int steps, double lower, double upper);
  void allow(const std::vector<bool>& allowed);
  double read_bound(lp::Program& tangents);

  double accuracy_;
  lp::Program program_;
  lp::Solver solver_{lp::Workload::many_small};
  std::vector<Case> cases_;
  std::vector<Copy> copies_;
  std::vector<std::vector<int>> by_step_;
};

}  // namespace firmgrid
