// IPX against the simplex method, and the check of its answers.
#include "lp/ipx.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "lp/optimality.hpp"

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

TEST(Ipx, FindsTheOptimumOrNothing) {
  int optima = 0;
  int found = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Program program = random_program(seed);
    Solver simplex(Workload::one_large);
    simplex.load(program);
    const bool optimal = simplex.solve() == Status::optimal;
    const auto solution = solve_by_ipx(program, [](int) { return false; });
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

TEST(Ipx, StopsWhenTold) {
  int iterations = 0;
  EXPECT_FALSE(
      solve_by_ipx(random_program(1), [&](int more) { return (iterations += more) >= 2; }));
  EXPECT_EQ(iterations, 2);
}

TEST(CheckedOptimum, RefusesWhatIsNotProved) {
  // The least x + 2 y with x + y >= 3, x in [0, 1] and y >= 0 is 5, at (1, 2), with a dual of 2.
  Program program;
  program.add_column(1, 0, 1);
  program.add_column(2, 0, infinity);
  program.add_row({{0, 1}, {1, 1}}, 3, infinity);
  const Solution optimum = checked_optimum(program, {1, 2}, {2}).value_or(Solution());
  EXPECT_EQ(optimum.objective, 5);
  EXPECT_EQ(optimum.bound, 5);
  EXPECT_EQ(optimum.reduced_costs, (std::vector<double>{-1, 0}));
  EXPECT_FALSE(checked_optimum(program, {1, 1.5}, {1.5}));  // No gap, but the row is broken.
  EXPECT_FALSE(checked_optimum(program, {3, 0}, {1}));      // No gap, but a bound is broken.
  EXPECT_FALSE(checked_optimum(program, {1, 2}, {3}));      // No gap, but y would pay without end.
  EXPECT_FALSE(checked_optimum(program, {0, 3}, {2}));      // Feasible, with a gap.
  EXPECT_FALSE(checked_optimum(program, {1, NAN}, {2}));
  EXPECT_FALSE(checked_optimum(program, {1, 2}, {NAN}));
}

}  // namespace
}  // namespace firmgrid::lp
