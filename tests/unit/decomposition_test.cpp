// The parts of the decomposition: the map from decisions to days, the trust region and the master.
#include "solve/decomposition.hpp"

#include <gtest/gtest.h>

#include <random>

#include "operation/day_writer.hpp"
#include "solve/benders/master.hpp"
#include "solve/benders/trust_region.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {
namespace {

TEST(ParameterMap, PullsACutBackWithoutChangingItsValue) {
  ParameterMap map;
  map.add(std::vector<lp::Entry>{{2, 1}, {0, 0.5}});
  map.add(std::vector<lp::Entry>{{2, -3}});
  const Decisions point{4, 100, 7};
  EXPECT_EQ(map.at(point), (Parameters{9, -21}));

  const Cut cut{5, {2, 1}};
  Cut pulled{.slopes = Decisions(3)};
  map.pull_back(2, cut, pulled);
  EXPECT_EQ(pulled.slopes, (Decisions{2, 0, -2}));
  EXPECT_DOUBLE_EQ(pulled.at(point), 2 * cut.at(map.at(point)));

  const Affine figure = Affine({.parameter = 0, .input = 0}) + 1;
  EXPECT_DOUBLE_EQ(map.pull_back(figure, {10}).at(point), 91);
}

TEST(TrustRegion, MovesOnlyToABetterFeasiblePoint) {
  TrustRegion region({1, 2});
  region.reset({1, 1}, 0.5);
  region.update({1, 1}, 10, true, 10);
  const Box box = region.box_within({{0.8, 0}, {5, 5}});
  EXPECT_EQ(box.lower, (Decisions{0.8, 0}));
  EXPECT_EQ(box.upper, (Decisions{1.5, 2}));

  region.update({1.2, 1}, 9, false, 8);
  EXPECT_EQ(region.centre(), (Decisions{1, 1}));
  region.update({1.2, 1}, 9, true, 8);
  EXPECT_EQ(region.centre(), (Decisions{1.2, 1}));
  EXPECT_EQ(region.value(), 9);
}

TEST(TrustRegion, GrowsAfterAKeptPromiseAndShrinksAfterABrokenOne) {
  const Box domain{{-100}, {100}};
  TrustRegion region({1});
  region.reset({0}, 1);
  region.update({0}, 10, true, 10);
  region.update({1}, 8, true, 8);
  EXPECT_EQ(region.box_within(domain).upper[0], 3);
  region.update({1.5}, 9, true, 7);
  EXPECT_EQ(region.box_within(domain).upper[0], 1.25);
  EXPECT_FALSE(region.covers(domain));
}

/// Days of one step of 24 hours, with a demand of 1 and a price each, from 30 January on.
class Days : public testing::Test {
 protected:
  void begin(const std::vector<double>& prices) {
    using namespace std::chrono;
    study.history = {.step = hours(24),
                     .steps = 1,
                     .days = count(prices),
                     .start = local_days(year(2021) / 1 / 30),
                     .series = {{.values = prices}}};
    study.network.buses.resize(1);
    days = scenarios_of(study.history, every_day(count(prices)));
    day.emplace(study, Scale());
    day->program.network = linearise(study.network, 1);
    day->program.withdrawals.push_back({.active = 1});
    day->program.owners.emplace_back();
  }

  void add_purchases(const Affine& most) {
    day->add({.role = Role::buy, .active = 1}, [&](int step) {
      return Variable{0, most, day->price({.series = 0}, step)};
    });
  }

  /// A tank that is carried from day to day, at `cost` a day for each unit of its size.
  void add_tank(double cost) {
    const LinkId level = day->add_link({.every = Recurrence::day});
    const Affine rise = (1.0 / 24) * (day->next_value(level) - day->value(level));
    const SizeId size =
        day->add_size(0, Build{.annual_cost = 365 * cost, .max = 1000}, Dimension::energy);
    day->require({day->value(level) - day->built(size), -infinity, 0});
    day->add({.role = Role::charge, .active = -1}, [&](int /*step*/) {
      return Variable{rise, rise};
    });
  }

  [[nodiscard]] Problem problem(Risk risk = {}) const {
    return {day->program, FirstStage(day->program, 365, infinity, Objective::total, days), days,
            risk};
  }

  [[nodiscard]] Solution optimum(Strategy strategy, Risk risk = {}) const {
    Workers workers(day->program, 1);
    const Solved solved = solve(problem(risk), strategy, workers, {.gap = 1e-7});
    EXPECT_EQ(solved.strategy, strategy);
    EXPECT_LE(solved.solution.bounds.gap(), 1e-6);
    return solved.solution;
  }

  Study study;
  Scenarios days;
  std::optional<DayWriter> day;
};

TEST_F(Days, EachIsGivenItsOwnLinksAndThoseOfItsSuccessor) {
  begin({1, 1, 1});
  add_tank(1);
  day->value(day->add_link({.every = Recurrence::month, .cost = 6}));
  const FirstStage stage = problem().first_stage;
  // The size; three levels; January and February.
  const Decisions point{50, 10, 11, 12, 20, 21};
  EXPECT_EQ(stage.costs, (Decisions{1, 0, 0, 0, 4, 2}));
  const auto sorted = [&](int d) {
    Parameters given = stage.parameters(days[d], point);
    std::ranges::sort(given);
    return given;
  };
  EXPECT_EQ(sorted(1), (Parameters{11, 12, 20, 50}));
  EXPECT_EQ(sorted(2), (Parameters{10, 12, 21, 50}));
  EXPECT_TRUE(stage.allows(point));
  EXPECT_FALSE(stage.allows({11.5, 10, 11, 12, 20, 21}));
}

TEST_F(Days, ACarriedStateBuysThreeDaysOnTheCheapOne) {
  begin({1, 5, 5});
  add_tank(0.1);
  add_purchases(infinity);
  for (const Strategy strategy : {Strategy::extensive, Strategy::decomposed}) {
    const Solution solution = optimum(strategy);
    EXPECT_NEAR(solution.decisions[0], 48, 1e-4);
    EXPECT_NEAR(solution.bounds.upper, 24 + 4.8, 1e-5);
  }
}

TEST_F(Days, BothStrategiesAgreeOnStatesAndMonthlyPeaks) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 10; ++trial) {
    std::vector<double> prices(2 + 4 * trial);
    for (double& price : prices) price = std::uniform_real_distribution(0.5, 3.0)(random);
    begin(prices);
    add_tank(0.05);
    add_purchases(day->value(day->add_link({.every = Recurrence::month, .upper = 10, .cost = 3})));
    const Risk risk = trial % 2 == 0 ? Risk() : Risk{0.3, 0.25};
    EXPECT_NEAR(optimum(Strategy::decomposed, risk).bounds.upper,
                optimum(Strategy::extensive, risk).bounds.upper, 1e-4);
  }
}

TEST_F(Days, TheMasterFindsTheLeastOfItsCuts) {
  begin({1, 3});
  add_purchases(infinity);
  // A unit costs 30 a day and saves 48 on the mean day, up to the demand of 1.
  const Affine size = day->built(day->add_size(0, Build{.annual_cost = 365 * 30, .max = 4}));
  day->add({.active = 1}, [&](int /*step*/) { return Variable{0, size}; });
  const Problem posed = problem();
  Workers workers(day->program, 1);
  Subproblems subproblems(posed, workers);
  const Sample all = whole_sample(posed);
  Master master(subproblems, all, {}, 0);
  const auto minimum_after = [&](double trial, const Box& domain) {
    subproblems.evaluate(all, {trial}, 0, infinity, [] { return false; });
    master.add_rows_at({trial});
    return master.minimise(domain, [](const Master::Estimate& /*estimate*/) { return false; });
  };
  EXPECT_DOUBLE_EQ(minimum_after(0.5, posed.first_stage.range).bound, 48 - 18 * 4);
  const Master::Estimate best = minimum_after(4, posed.first_stage.range);
  EXPECT_NEAR(best.point[0], 1, 1e-9);
  EXPECT_NEAR(best.bound, 30, 1e-9);
  EXPECT_NEAR(minimum_after(2, {{2}, {3}}).bound, 60, 1e-9);
  EXPECT_NEAR(master.model_at({0.25}), 48 - 18 * 0.25, 1e-9);
}

}  // namespace
}  // namespace firmgrid
