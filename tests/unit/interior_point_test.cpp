// The interior-point method against HiGHS's simplex method.
#include "lp/interior_point.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace firmgrid::lp {
namespace {

/// With free, bounded and fixed columns, and rows of every kind, a few of which contradict.
Program random_program(unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> any(-1, 1);
  Program program{.offset = 3};
  std::vector<double> inside;
  const auto bounds_about = [&](double value) {
    const std::array<std::pair<double, double>, 5> kinds{{{value, infinity},
                                                          {-infinity, value + 1},
                                                          {value - 1, value + 2},
                                                          {value, value},
                                                          {-infinity, infinity}}};
    return kinds.at(random() % kinds.size());
  };
  for (int j = 0; j < 30; ++j) {
    const auto [lower, upper] = bounds_about(inside.emplace_back(any(random)));
    program.add_column(any(random), lower, upper);
  }
  for (int row = 0; row < 60; ++row) {
    Expression sum;
    for (int i = 0; i < 4; ++i)
      sum.entries.push_back({static_cast<int>(random() % 30), any(random)});
    const auto [lower, upper] = bounds_about(sum.at(inside) + (seed % 5 == 0 ? any(random) : 0));
    program.add_row(sum.entries, lower, upper);
  }
  return program;
}

TEST(InteriorPoint, FindsTheOptimumOrNothing) {
  int optima = 0;
  int found = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Program program = random_program(seed);
    Solver simplex(Workload::one_large);
    simplex.load(program);
    const bool optimal = simplex.solve() == Status::optimal;
    const auto solution = solve_by_interior_point(program, [](double) { return false; });
    optima += optimal ? 1 : 0;
    if (!solution) continue;
    ++found;
    ASSERT_TRUE(optimal);
    EXPECT_NEAR(solution->objective, simplex.solution().objective, 1e-6);
    EXPECT_NEAR(solution->bound, simplex.solution().objective, 1e-6);
    // The duals alone must prove the optimum, as cuts are made from them.
    double proved = program.offset;
    const auto add = [&](double dual, double lower, double upper, double value) {
      EXPECT_GE(value, lower - 1e-7);
      EXPECT_LE(value, upper + 1e-7);
      proved += dual * (std::abs(dual) < 1e-7 ? value : dual > 0 ? lower : upper);
    };
    for (int j = 0; j < program.columns(); ++j)
      add(solution->reduced_costs[j], program.lower[j], program.upper[j], solution->columns[j]);
    for (int i = 0; i < program.rows(); ++i)
      add(solution->duals[i], program.row_lower[i], program.row_upper[i], solution->activities[i]);
    EXPECT_NEAR(proved, solution->objective, 1e-5);
  }
  EXPECT_GT(optima, 100);
  EXPECT_LT(optima, 200);
  EXPECT_GT(found, 0.9 * optima);
}

TEST(InteriorPoint, StopsWhenTold) {
  int calls = 0;
  EXPECT_FALSE(solve_by_interior_point(random_program(1), [&](double) { return ++calls == 2; }));
  EXPECT_EQ(calls, 2);
}

}  // namespace
}  // namespace firmgrid::lp
