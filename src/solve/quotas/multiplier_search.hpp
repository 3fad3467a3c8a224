// Meets quotas that bind all days together, at given sizes, by pricing them (Dantzig and Wolfe).
//
// At any duals p >= 0 the days are independent, and mean[ cost + p . excess ] at their optima is
// a lower bound. A mixture of the dispatches at a few duals is a dispatch too, and the cheapest
// mixture without excess is an upper bound.
#pragma once

#include <functional>

#include "day/day_solver.hpp"

namespace firmgrid {

/// The mean day when all are run at some duals.
struct LagrangianRun {
  double cost = 0;
  std::vector<double> excess;  ///< Over each quota's allowance.
  double bound = 0;            ///< On cost + duals . excess, for any dispatch.
};

struct Mixture {
  std::vector<double> shares;  ///< Of the runs, in the order in which they were made.
  double cost = 0;
  double excess = 0;          ///< In all; above 0 only if no mixture found meets the quotas.
  std::vector<double> duals;  ///< Those that gave the best bound.
  double bound = -infinity;
};

struct MultiplierSearch {
  std::vector<double> start;  ///< A dual for each quota.
  double most_dual = 1e5;     ///< What a mixture pays for excess.
  double leeway = 0;          ///< The excess that rounding may leave.
  double accuracy = 0;
  std::function<LagrangianRun(const std::vector<double>& duals)> run;
  /// Asked after each run that does not settle it.
  std::function<bool(const Mixture&)> give_up = [](const Mixture&) { return false; };
};

Mixture find_mixture(const MultiplierSearch& search);

Multipliers multipliers_at(const DayProgram& program, const std::vector<double>& duals);

/// Of one day's dispatch, over each quota's allowance.
std::vector<double> quota_excess(const WorkingDay& day);

}  // namespace firmgrid
