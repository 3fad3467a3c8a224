#pragma once

#include <string>
#include <vector>

#include "solve/first_stage.hpp"

namespace firmgrid {

/// A column that tangents hold above a variable's convex cost.
struct Epigraph {
  int column = 0;
  int variable_column = 0;
  const ConvexCost* curve = nullptr;

  void add_tangent(lp::Program& program, double at) const;
  /// By how much the column falls short of the curve.
  [[nodiscard]] double error(const std::vector<double>& columns) const {
    return curve->value(columns[variable_column]) - columns[column];
  }
};

struct WholeDay {
  lp::Expression cost;
  std::vector<Epigraph> epigraphs;
  std::vector<int> columns;  ///< Of the variables written, in their order; `none` for one left out.

  /// With the true curves in place of their tangents.
  [[nodiscard]] double true_cost(const std::vector<double>& solution) const;
};

struct WholeDayOptions {
  int tangents = 8;   ///< To start with, on each quadratic cost.
  std::string label;  ///< If given, the day's columns and rows are named after it.
};

/// Writes a training day in full, with the network's states and all its limits, into a program
/// whose first columns are the decisions.
WholeDay write_whole_day(lp::Program& program, const DayProgram& day, const FirstStage& first_stage,
                         const Scenario& scenario, const WholeDayOptions& options);

/// Writes one step in the same way, at given parameters, without the constraints that link it to
/// others.
WholeDay write_whole_step(lp::Program& program, const DayProgram& day, const Parameters& parameters,
                          const Inputs& inputs, int step);

}  // namespace firmgrid
