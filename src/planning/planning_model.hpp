#pragma once

#include <memory>

#include "planning/planner.hpp"

namespace firmgrid {

/// A study on which its method can plan.
struct PlanningModel : Dispatcher {
  PlanningModel(std::shared_ptr<const Study> case_study, const Scale& scale)
      : Dispatcher(std::move(case_study), scale), planner(pose(*this, planning_days(*study))) {
    planner->pose_limits();
  }

  std::unique_ptr<Planner> planner;
};

}  // namespace firmgrid
