#pragma once

#include "cluster/workers.hpp"
#include "solve/problem.hpp"

namespace firmgrid {

/// Days with a program of their own, whose measure limits the sizes and costs nothing: stress days,
/// for one.
struct SideConstraint {
  SideConstraint(DayProgram day_program, const FirstStage& first_stage, Scenarios days, Risk risk,
                 const Measure& measure, int threads)
      : program(std::move(day_program)),
        workers(program, threads),
        problem{.program = program,
                .first_stage = first_stage.relinked(program, days),
                .days = std::move(days),
                .risk = risk,
                .measure = measure} {}

  DayProgram program;
  Workers workers;
  Problem problem;
};

}  // namespace firmgrid
