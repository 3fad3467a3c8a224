// The mathematics under the decomposition: curves, risk, and the truth of every cut.
#include <gtest/gtest.h>

#include <random>

#include "day/day_solver.hpp"
#include "input/case/reader.hpp"
#include "methods/method_section.hpp"
#include "solve/problem.hpp"

namespace firmgrid {
namespace {

TEST(ConvexCost, FollowsItsPointsAndRunsOnBeyondThem) {
  const ConvexCost cost(0.5, {{1, 1}, {3, 5}, {4, 10}});
  EXPECT_DOUBLE_EQ(cost.value(0), -1);
  EXPECT_DOUBLE_EQ(cost.value(3), 5 + 4.5);
  EXPECT_DOUBLE_EQ(cost.value(6), 20 + 18);
  EXPECT_DOUBLE_EQ(cost.slope(3), 5 + 3);
}

TEST(ConvexCost, BestOutputBeatsEveryPointOfAGrid) {
  for (const double quadratic : {0.0, 0.5}) {
    const ConvexCost cost(quadratic, {{1, 1}, {3, 5}, {4, 10}});
    for (int price = -14; price <= 1; ++price) {
      const double best = cost.best_output(price, 0.5, 6);
      for (int i = 0; i <= 55; ++i) {
        const double p = 0.5 + 0.1 * i;
        EXPECT_LE(price * best + cost.value(best), price * p + cost.value(p) + 1e-9);
      }
    }
  }
}

TEST(Risk, SplitsTheDayOnTheEdgeOfTheTail) {
  const std::vector<double> costs{10, 40, 20, 30};
  const std::vector<double> weights(4, 0.25);
  EXPECT_DOUBLE_EQ(Risk().of(costs, weights), 25);
  EXPECT_DOUBLE_EQ((Risk{1, 0.1}.of(costs, weights)), 40);
  // The worst 40% is all of the day at 40, and 0.15 of the day at 30.
  EXPECT_DOUBLE_EQ((Risk{0.5, 0.4}.of(costs, weights)), (25 + (10 + 4.5) / 0.4) / 2);
}

class Cuts : public testing::TestWithParam<std::string> {};

TEST_P(Cuts, TouchTheCostWhereTheyAreMadeAndStayUnderItElsewhere) {
  const Study study =
      read_case(method_section(), FIRMGRID_ROOT "/tests/cases/tiny3.toml", {GetParam()});
  const DayProgram program = write_day(study, choose_scale(study));
  const Problem problem{program, FirstStage(program, 365, infinity),
                        scenarios_of(study.history, {0})};
  const ReducedDay reduced(program);
  DaySolver solver(reduced);
  DayMemory memory;
  std::mt19937 random(1);
  std::vector<std::pair<Sizes, DayValue>> trials;
  for (int trial = 0; trial < 60; ++trial) {
    Sizes sizes;
    for (const double most : problem.first_stage.range.upper) {
      sizes.push_back(most * std::max(0.0, std::uniform_real_distribution(-0.2, 0.6)(random)));
    }
    trials.emplace_back(sizes, solver.evaluate(sizes, problem.days[0].inputs, memory, 1e-7));
  }
  int served = 0;
  for (const auto& [here, price] : trials) {
    if (price.shortfall) {
      EXPECT_GT(price.shortfall->at(here), 0);
      continue;
    }
    ++served;
    EXPECT_NEAR(sum_of(price.cuts).at(here), price.cost(), 1e-5);
    for (const auto& [there, other] : trials) {
      EXPECT_LE(sum_of(other.cuts).at(here), price.cost() + 1e-6);
      EXPECT_LE(other.shortfall ? other.shortfall->at(here) : 0, 1e-6);
    }
  }
  EXPECT_GT(served, 10);
  EXPECT_EQ(served == count(trials), program.may_shed);
}

INSTANTIATE_TEST_SUITE_P(Variants, Cuts,
                         testing::Values("name=plain", "economics={}", "network.physics=linear-ac",
                                         "generator.diesel.quadratic_cost=0.002",
                                         "generator.diesel.ramp=0.01",
                                         "renewable.solar.curtailment_cost=load"));

}  // namespace
}  // namespace firmgrid
