// Turns a day that stands alone into one of a chain: a store that carries over starts and ends at
// levels that the plan decides, and a yearly limit becomes an allowance for each day.
#pragma once

#include "operation/day_program.hpp"

namespace firmgrid {

/// What the joined days are for.
enum class Joining {
  planning,  ///< The method's own days, which may be representatives.
  training,  ///< Real days at given sizes. Load may be shed as a last resort.
  testing,   ///< Likewise, but none is shed to keep a limit on emissions or renewables.
};

bool carries_over(const Study& study);
/// Whether the days have links.
bool joins_days(const Study& study);

/// The lone day's variables, constraints and parameters keep their places. If the study joins no
/// days, it is returned as it is.
DayProgram join_days(DayProgram lone, const Study& study, Joining joining);

}  // namespace firmgrid
