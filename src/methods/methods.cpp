#include "methods/methods.hpp"

namespace firmgrid {

Problem pose_problem(const Study& study, const DayProgram& program) {
  const MethodSettings& method = study.method;
  Problem problem{program, FirstStage(program, study.history.days_per_year(), study.budget),
                  scenarios_of(study.history, study.train), Risk()};
  switch (method.name) {
    case Method::deterministic:
      problem.days = {mean_of(problem.days)};
      break;
    case Method::stochastic:
      problem.risk = {method.cvar_weight, 1 - method.cvar_alpha};
      break;
  }
  return problem;
}

}  // namespace firmgrid
