#pragma once

#include "solve/problem.hpp"

namespace firmgrid {

/// The problem that the study's method poses: which days it plans on, and how it weighs them.
Problem pose_problem(const Study& study, const DayProgram& program);

}  // namespace firmgrid
