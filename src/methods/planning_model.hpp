#pragma once

#include <memory>

#include "methods/methods.hpp"

namespace firmgrid {

/// A study whose days can be run.
struct Dispatcher {
  Dispatcher(std::shared_ptr<const Study> case_study, const Scale& scale)
      : study(std::move(case_study)),
        program(write_day(*study, scale)),
        workers(program, study->solver.threads) {}

  std::shared_ptr<const Study> study;
  DayProgram program;
  Workers workers;
};

/// And on which its method can plan.
struct PlanningModel : Dispatcher {
  PlanningModel(std::shared_ptr<const Study> case_study, const Scale& scale)
      : Dispatcher(std::move(case_study), scale),
        planner(*study, program, planning_days(*study), workers) {}

  Planner planner;
};

}  // namespace firmgrid
