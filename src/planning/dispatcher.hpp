#pragma once

#include <memory>

#include "cluster/workers.hpp"
#include "operation/joined_days.hpp"

namespace firmgrid {

/// A study whose days can be run.
struct Dispatcher {
  Dispatcher(std::shared_ptr<const Study> case_study, const Scale& scale,
             Joining joining = Joining::planning)
      : study(std::move(case_study)),
        program(join_days(write_day(*study, scale), *study, joining)),
        workers(program, study->solver.threads) {}

  std::shared_ptr<const Study> study;
  DayProgram program;
  Workers workers;
};

}  // namespace firmgrid
