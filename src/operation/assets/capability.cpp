#include "operation/assets/capability.hpp"

#include <cmath>
#include <numbers>

namespace firmgrid {

void write_capability(DayWriter& day, QuantityId output, QuantityId intake, QuantityId reactive,
                      const Affine& capacity, double apparent_ratio) {
  if (!reactive || std::isinf(apparent_ratio)) return;
  constexpr int sides = 8;
  constexpr double half_side = std::numbers::pi / sides;
  DayProgram& program = day.program;
  const Affine rating = apparent_ratio * capacity;
  program.capabilities.push_back({output, reactive, rating});
  for (int side = 0; side < sides; ++side) {
    const double along = std::cos((2 * side + 1) * half_side);
    const double across = std::sin((2 * side + 1) * half_side);
    if (along < 0 && !intake) continue;
    for (int step = 0; step < program.steps; ++step) {
      Constraint row{.rule = "apparent power",
                     .step = step,
                     .entries = {{program.variable(output, step), along},
                                 {program.variable(reactive, step), across}},
                     .lower = -infinity,
                     .upper = std::cos(half_side) * rating,
                     .seldom_binds = true,
                     .links_steps = false};
      if (intake) row.entries.push_back({program.variable(intake, step), -along});
      day.add(std::move(row));
    }
  }
}

}  // namespace firmgrid
