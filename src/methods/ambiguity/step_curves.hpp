// A step's least cost, as a function of the energy that it hands to a store.
#pragma once

#include "solve/whole_day.hpp"

namespace firmgrid {

/// One way to run a step.
struct StepPoint {
  double handed = 0;
  double cost = 0;
};

/// The corners of a convex curve, from left to right. Each is a feasible dispatch, and so is each
/// point between two, so the curve is never below the step's true cost.
using StepCurve = std::vector<StepPoint>;

/// One step at one deviation, as a program of its own.
struct LoneStep {
  lp::Program program;
  WholeDay block;
  lp::Expression handed;
};

struct CurveTerms {
  double tolerance = 0;  ///< By how much a curve may lie above the truth.
  double work = 0;       ///< The columns that may be solved. Past them, curves stay coarse.
};

/// Traces each step's curve by pricing what it hands on at the slope of each chord in turn, until
/// no chord has a point below it. Takes its work off `terms`. Empty if
/// some step has no solution.
std::vector<StepCurve> trace_curves(const std::vector<LoneStep>& steps, CurveTerms& terms);

}  // namespace firmgrid
