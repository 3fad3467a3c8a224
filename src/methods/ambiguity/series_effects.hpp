#pragma once

#include "history/scenarios.hpp"
#include "operation/day_program.hpp"

namespace firmgrid {

/// What a series can do to a day's cost. A direction that provably cannot raise it is never
/// searched.
struct SeriesEffect {
  bool is_price = false;
  bool is_demand = false;
  bool rise_may_harm = false;
  bool fall_may_harm = false;
};

/// Read off the program, for the prices of these days.
std::vector<SeriesEffect> series_effects(const DayProgram& program, const Scenarios& days);

}  // namespace firmgrid
