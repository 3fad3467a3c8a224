#pragma once

#include "operation/day_program.hpp"

namespace firmgrid {

/// Where the steps of several days stand in one program, for variables and inputs alike.
struct BlockLayout {
  int steps = 0;  ///< Of one day.
  int days = 0;

  [[nodiscard]] int index(int day, int in_day) const {
    return (in_day / steps * days + day) * steps + in_day % steps;
  }
};

/// A lone day, written `days` times on end as one program. A store that carries over runs through
/// the midnights; all else wraps within each day, as before. Constraint i of day k is at
/// k * constraints + i.
DayProgram block_of(const DayProgram& lone, int days);

}  // namespace firmgrid
