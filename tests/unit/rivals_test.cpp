// The last defence, against bounds that are false on purpose.
#include "solve/rivals.hpp"

#include <gtest/gtest.h>

#include "io/case/reader.hpp"
#include "methods/posed.hpp"
#include "solve/benders/search.hpp"

namespace firmgrid {
namespace {

class Challenge : public testing::Test {
 protected:
  /// As if the solver had called these sizes optimal.
  Solved claim(const Sizes& sizes) {
    DayBank bank(problem, posed.workers);
    const double cost = bank.price(whole_sample(problem), sizes, 0, infinity, options.stop)
                            .value_or(Pass())
                            .objective;
    return {{true, sizes, {cost, cost}}};
  }

  std::shared_ptr<const Study> study =
      std::make_shared<Study>(read_case(FIRMGRID_ROOT "/tests/cases/scale.toml", {}));
  Posed posed{study, choose_scale(*study)};
  const Problem& problem = posed.planner.problem();
  SolveOptions options;
};

TEST_F(Challenge, LetsTheTrueBoundStand) {
  EXPECT_NO_THROW(posed.planner.challenge(problem, posed.planner.plan(options).solved, options));
}

TEST_F(Challenge, RefutesAPlanThatANeighbourBeats) {
  for (const Sizes& sizes : {problem.first_stage.range.lower, problem.first_stage.range.upper})
    EXPECT_THROW(posed.planner.challenge(problem, claim(sizes), options), FalseBound);
}

TEST_F(Challenge, RefutesAClaimThatNoPlanExists) {
  EXPECT_THROW(posed.planner.challenge(problem, {{.bounds = {infinity, infinity}}}, options),
               FalseBound);
}

TEST_F(Challenge, RefutesAFalseBoundOfTheMaster) {
  DayBank bank(problem, posed.workers);
  const Sample all = whole_sample(problem);
  const SolveOptions stopped{.stop = [] { return true; }};
  Search search(problem, all, bank, stopped);
  search.solve(problem.first_stage.range.lower, 0.25);
  EXPECT_NO_THROW(search.challenge({}));
  const SolveOptions going;
  Search misled(problem, all, bank, going);
  misled.try_plan(problem.first_stage.range.lower);
  misled.raise_bound(misled.solution().bounds.upper);
  EXPECT_THROW(misled.challenge({}), FalseBound);
}

}  // namespace
}  // namespace firmgrid
