// The margin of Xie, Wei and Chen (2023). Over an ambiguity set that grows with what is built, the
// worst mean exceeds the plain one by at most each radius times the steepest slope along it.
#pragma once

#include "cluster/workers.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

struct MarginSettings {
  double epsilon = 0;
  std::optional<double> load_base;
  std::optional<double> stress_lipschitz;
  double lipschitz_seconds = 0;
};

/// Nodal prices, in the program's units.
struct Slopes {
  std::vector<double> by_size;  ///< At the bus of each renewable candidate; 0 for other sizes.
  double load = 0;              ///< At any bus with a load.

  bool operator==(const Slopes&) const = default;
};

bool is_renewable(const DayProgram& program, const Size& size);

/// As a function of the sizes, for a set of this many days.
Cut margin_of(const Study& study, const MarginSettings& settings, const DayProgram& program,
              int days, const Slopes& slopes);

struct DaySlopes {
  Slopes slopes;
  double cost = 0;
};

/// Appendix B.2: each day's largest prices. They depend on the sizes alone, not on any earlier
/// solve. A day that cannot be served has none.
std::vector<DaySlopes> slopes_by_day(const Problem& problem, Workers& workers, const Sizes& sizes);

Slopes steepest(const Slopes& one, const Slopes& other);
Slopes steepest(const std::vector<DaySlopes>& days);

/// The largest prices of a day that has just been solved.
Slopes slopes_of(const WorkingDay& day);

}  // namespace firmgrid
