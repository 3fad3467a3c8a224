// The last defence, against bounds that are false on purpose.
#include "solve/rivals.hpp"

#include <gtest/gtest.h>

#include "input/case/reader.hpp"
#include "methods/method_section.hpp"
#include "planning/planning_model.hpp"
#include "solve/benders/search.hpp"

namespace firmgrid {
namespace {

class Challenge : public testing::Test {
 protected:
  /// As if the solver had called these sizes optimal.
  Solved claim(const Sizes& sizes) {
    Subproblems subproblems(problem, planning.workers);
    const double cost =
        subproblems.evaluate(whole_sample(problem), sizes, 0, infinity, options.stop)
            .value_or(Pass())
            .objective;
    return {{true, sizes, {cost, cost}}};
  }

  std::shared_ptr<const Study> study = std::make_shared<Study>(
      read_case(method_section(), FIRMGRID_ROOT "/tests/cases/scale.toml", {}));
  PlanningModel planning{study, choose_scale(*study)};
  const Problem& problem = planning.planner->problem();
  SolveOptions options;
};

TEST_F(Challenge, LetsTheTrueBoundStand) {
  EXPECT_NO_THROW(
      planning.planner->challenge(problem, planning.planner->plan(options).solved, options));
}

TEST_F(Challenge, RefutesAPlanThatANeighbourBeats) {
  for (const Sizes& sizes : {problem.first_stage.range.lower, problem.first_stage.range.upper})
    EXPECT_THROW(planning.planner->challenge(problem, claim(sizes), options), FalseBound);
}

TEST_F(Challenge, RefutesAClaimThatNoPlanExists) {
  EXPECT_THROW(planning.planner->challenge(problem, {{.bounds = {infinity, infinity}}}, options),
               FalseBound);
}

TEST_F(Challenge, RefutesAFalseBoundOfTheMaster) {
  Subproblems subproblems(problem, planning.workers);
  const Sample all = whole_sample(problem);
  const SolveOptions stopped{.stop = [] { return true; }};
  Search search(problem, all, subproblems, stopped);
  search.solve(problem.first_stage.range.lower, 0.25);
  EXPECT_NO_THROW(search.challenge({}));
  const SolveOptions going;
  Search misled(problem, all, subproblems, going);
  misled.try_plan(problem.first_stage.range.lower);
  misled.raise_bound(misled.solution().bounds.upper);
  EXPECT_THROW(misled.challenge({}), FalseBound);
}

}  // namespace
}  // namespace firmgrid
