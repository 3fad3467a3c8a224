#pragma once

#include <functional>
#include <span>
#include <vector>

#include "history/scenarios.hpp"
#include "lp/program.hpp"
#include "operation/day_program.hpp"
#include "solve/parameter_map.hpp"

namespace firmgrid {

/// What a plan gives to any of its days.
using ParametersOf = std::function<Parameters(const Scenario&)>;

/// A range for each decision.
struct Box {
  Decisions lower;
  Decisions upper;
};

/// What is decided before any day is run, in the program's units: what it costs a day, what limits
/// it, and how it reaches each day.
class FirstStage {
 public:
  /// lower <= entries . decisions <= upper
  struct Row {
    std::vector<lp::Entry> entries;
    double lower = -infinity;
    double upper = infinity;
  };

  FirstStage() = default;
  /// The program's links get an instance for each year, month or day in the calendars of `days`.
  FirstStage(const DayProgram& program, double days_per_year, double budget_limit,
             Objective objective = Objective::total, const Scenarios& days = {});

  [[nodiscard]] int decisions() const { return count(costs); }
  [[nodiscard]] double cost(const Decisions& point) const;
  [[nodiscard]] double capital(const Decisions& point) const;
  /// Whether the point keeps to the ranges, the rows and the budget.
  [[nodiscard]] bool allows(const Decisions& point) const;
  /// The least sizes, with every link at 0. It keeps to the budget if any point does.
  [[nodiscard]] Decisions least() const;
  /// The same with these sizes alone to choose from, whatever they cost.
  [[nodiscard]] FirstStage with_sizes(const Sizes& sizes) const;
  /// The same sizes, with the links of another program on its own days.
  [[nodiscard]] FirstStage relinked(const DayProgram& program, const Scenarios& days) const;
  /// Adds a continuous decision, at least 0 and at no cost, which every day is given as its last
  /// parameter. Returns its index.
  int add_decision();

  [[nodiscard]] ParameterMap map_for(const Scenario& day) const;
  [[nodiscard]] Parameters parameters(const Scenario& day, const Decisions& point) const {
    return map_for(day).at(point);
  }
  /// Keeps references.
  [[nodiscard]] ParametersOf at(const Decisions& point) const {
    return [this, &point](const Scenario& day) { return parameters(day, point); };
  }
  [[nodiscard]] int decision_for(int parameter, const Calendar& calendar) const {
    return decision_for(parameters_[parameter], calendar);
  }
  [[nodiscard]] int sizes() const { return sizes_; }
  [[nodiscard]] bool has_fixed_sizes() const { return has_fixed_sizes_; }
  [[nodiscard]] bool has_links() const { return !links_.empty(); }
  [[nodiscard]] bool is_link(int decision) const {
    return has_links() && decision >= links_.front().first && decision < links_.back().end;
  }
  /// The same, but a day is given every decision: for a term that stands for many days.
  [[nodiscard]] FirstStage unmapped() const;

  [[nodiscard]] bool has_units() const;
  /// Whether every size is a whole multiple of its unit.
  [[nodiscard]] bool is_whole(const Decisions& point) const;
  [[nodiscard]] bool is_whole(int decision, double amount) const;
  /// The nearest whole amount within the decision's range.
  [[nodiscard]] double nearest_allowed(int decision, double amount) const;
  /// Sets each tied size that is continuous from its partner, and lowers each link to what the
  /// sizes have room for.
  void follow_ties(Decisions& point) const;

  /// Whether the size's column counts its units. Very small or large ones would make that column's
  /// figures vanish beside the solver's tolerances, so only the decomposition keeps them whole.
  [[nodiscard]] bool counts_units(int decision) const {
    const double unit = units[decision];
    return unit > 0 && unit >= finest_counted && unit * finest_counted <= 1;
  }
  [[nodiscard]] bool counts_all_units() const;
  /// The amount that 1 stands for in the decision's column.
  [[nodiscard]] double column_unit(int decision) const;
  /// As `map_for`, but from those columns.
  [[nodiscard]] ParameterMap column_map_for(const Scenario& day) const;
  /// Writes the decisions as the first columns of an empty program, with their costs times
  /// `weight`.
  void write(lp::Program& program, double weight) const;
  /// The decisions in a solution, inside their ranges and, where they are nearly whole, exactly so.
  [[nodiscard]] Decisions read(std::span<const double> columns) const;

  std::vector<double> costs;  ///< In the objective.
  std::vector<double> units;  ///< 0 for a continuous decision.
  Box range;                  ///< Narrowed to whole units, and by ties.
  std::vector<Row> rows;
  std::vector<SizeTie> ties;  ///< Each is also a row.
  std::vector<double> capex;  ///< In the case's money, as is the budget.
  double budget = infinity;
  double finest_counted = 1e-3;

 private:
  struct Instances {
    Recurrence every = Recurrence::day;
    int first = 0;
    int end = 0;
  };

  int append(double cost, double lower, double upper);
  void add_sizes(const DayProgram& program, double days_per_year, Objective objective);
  void join(const DayProgram& program, const Scenarios& days);
  void add_links(const DayProgram& program, const Scenarios& days);
  void add_requirements(const DayProgram& program, const Scenarios& days);
  void fit_links(Decisions& point) const;
  void add_sequence(const Carry& carry, const Scenarios& days);
  [[nodiscard]] int decision_for(const Parameter& parameter, const Calendar& calendar) const;

  int sizes_ = 0;
  bool has_fixed_sizes_ = false;
  double link_weight_ = 1;  ///< Of their costs, in the objective.
  std::vector<Parameter> parameters_;
  std::vector<Instances> links_;
};

}  // namespace firmgrid
