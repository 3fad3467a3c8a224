#pragma once

#include <memory>

#include "cluster/workers.hpp"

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

}  // namespace firmgrid
