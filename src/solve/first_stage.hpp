#pragma once

#include <span>
#include <vector>

#include "lp/program.hpp"
#include "operation/day_program.hpp"

namespace firmgrid {

/// A range for each size.
struct Box {
  Sizes lower;
  Sizes upper;
};

/// The choice of sizes, in the program's units: what they cost a day, and what limits them.
struct FirstStage {
  FirstStage() = default;
  FirstStage(const DayProgram& program, double days_per_year, double budget_limit,
             Objective objective = Objective::total);

  [[nodiscard]] int sizes() const { return count(costs); }
  [[nodiscard]] bool has_units() const;
  [[nodiscard]] double cost(const Sizes& point) const;
  /// Whether every size is a whole multiple of its unit.
  [[nodiscard]] bool is_whole(const Sizes& point) const;
  [[nodiscard]] bool is_whole(int size, double amount) const;
  /// The nearest whole amount within the size's range.
  [[nodiscard]] double nearest_allowed(int size, double amount) const;

  /// Whether the point keeps to the ranges, the ties and the budget.
  [[nodiscard]] bool allows(const Sizes& point) const;
  [[nodiscard]] double capital(const Sizes& point) const;
  /// Sets each tied size that is continuous from its partner.
  void follow_ties(Sizes& point) const;
  /// Adds a continuous decision, at least 0 and at no cost, after the sizes. Returns its index.
  int add_decision();

  /// Whether the size's column counts its units. Very small or large ones would make that column's
  /// figures vanish beside the solver's tolerances, so only the decomposition keeps them whole.
  [[nodiscard]] bool counts_units(int size) const {
    return units[size] > 0 && units[size] >= finest_counted && units[size] * finest_counted <= 1;
  }
  [[nodiscard]] bool counts_all_units() const;
  /// The size that 1 stands for in its column.
  [[nodiscard]] double column_unit(int size) const;
  /// A figure of the day program, in terms of those columns.
  [[nodiscard]] lp::Expression in_columns(const Affine& figure, const Inputs& inputs) const;
  /// Writes the sizes as the first columns of an empty program, with their costs times `weight`.
  void write(lp::Program& program, double weight) const;
  /// The sizes in a solution, inside their ranges and, where they are nearly whole, exactly so.
  [[nodiscard]] Sizes read(std::span<const double> columns) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(costs, units, range, ties, capex, budget);
  }

  std::vector<double> costs;  ///< In the objective.
  std::vector<double> units;  ///< 0 for a continuous size.
  Box range;                  ///< Narrowed to whole units, and by ties.
  std::vector<SizeTie> ties;
  std::vector<double> capex;  ///< In the case's money, as is the budget.
  double budget = infinity;
  double finest_counted = 1e-3;
};

}  // namespace firmgrid
