// The bound on a day's worst case against every corner of seeded days, each solved on its own.
#include "methods/ambiguity/store_bound.hpp"

#include <gtest/gtest.h>

#include <fstream>
#include <random>

#include "input/case/reader.hpp"
#include "methods/method_section.hpp"
#include "operation/joined_days.hpp"

namespace firmgrid {
namespace {

constexpr int day_steps = 4;

/// What a day has beside one store, a diesel, solar and a load that may be shed.
enum class Extra { nothing, grid, line, no_shedding, curve, ramp, second_store };

class RandomDay {
 public:
  RandomDay(Extra extra, unsigned seed) : random_(seed) {
    const std::filesystem::path file =
        testing::TempDir() + fmt::format("store_bound_{}.toml", std::random_device()());
    std::ofstream(file) << text(extra, seed);
    study = read_case(method_section(), file, {});
    std::filesystem::remove(file);
  }

  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }

  Study study;

 private:
  std::string values(double low, double high) {
    std::string list;
    for (int i = 0; i < 2 * day_steps; ++i) list += fmt::format("{},", between(low, high));
    return list;
  }

  std::string store(std::string_view name, unsigned seed) {
    std::string entry = fmt::format("[[storage]]\nname = '{}'\nbus = 2\n", name);
    entry += fmt::format("power = {}\n", between(10, 60));
    entry += fmt::format("energy = {}\n", between(50, 500));
    return entry + fmt::format(
                       "charge_efficiency = 0.9\ndischarge_efficiency = 0.8\nsoc_min = 0.1\n"
                       "throughput_cost = 0.01\nself_discharge = {}\n",
                       seed % 2 == 0 ? 0 : 0.02);
  }

  std::string text(Extra extra, unsigned seed) {
    std::string all = "power_unit = 'kW'\ntime.step_minutes = 360\n";
    all += "method = { name = 'robust', set = 'box' }\n";
    const std::string carry_over = fmt::format("carry_over = {}\n", seed >= 12);
    if (extra != Extra::no_shedding) all += "economics.value_of_lost_load = 2\n";
    all += fmt::format("network.physics = '{}'\n", extra == Extra::line ? "dc" : "copperplate");
    all += "line = [{ from = 1, to = 2, x = 0.1, rating = 45 }]\n";
    all += fmt::format("series.load = {{ values = [{}], up = 0.2 }}\n", values(0.3, 1));
    all += fmt::format("series.sun = {{ values = [{}], down = 0.3 }}\n", values(0, 1));
    all += fmt::format("series.tariff.values = [{}]\n", values(-0.1, 0.6));
    all += "load = [{ bus = 1, power = 100, profile = 'load' }]\n";
    all += "renewable = [{ bus = 2, capacity = 120, profile = 'sun' }]\n";
    if (extra == Extra::grid)
      all += "grid = [{ bus = 1, import_limit = 30, buy_price = 'tariff' }]\n";
    all += fmt::format("[[generator]]\nbus = 1\nmarginal_cost = 0.3\ncapacity = {}\n",
                       between(40, 80));
    if (extra == Extra::curve) all += "quadratic_cost = 0.002\n";
    if (extra == Extra::ramp) all += "ramp = 0.08\n";
    all += store("first", seed) + carry_over;
    return extra == Extra::second_store ? all + store("second", seed / 2) + carry_over : all;
  }

  std::mt19937 random_;
};

class StoreBounds : public testing::TestWithParam<Extra> {};

TEST_P(StoreBounds, AreNeverBelowTheWorstCornerAndMeetItWithOneStore) {
  const Extra extra = GetParam();
  int finite = 0;
  int unserved = 0;
  for (unsigned seed = 0; seed < 24; seed += extra == Extra::curve ? 5 : 1) {
    SCOPED_TRACE(seed);
    RandomDay drawn(extra, seed);
    const DayProgram program = join_days(write_day(drawn.study, choose_scale(drawn.study)),
                                         drawn.study, Joining::planning);
    const bool ball = seed % 6 >= 4 || seed % 12 < 2;
    const Ambiguity ambiguity(
        drawn.study, program,
        ball ? AmbiguitySettings{.ball = Ball{.radius = 1}} : AmbiguitySettings{.budget = 1});
    const Scenario day = scenarios_of(drawn.study.history, {0})[0];
    Parameters parameters(program.parameters.size());
    for (const Carry& carry : program.carries) {
      for (const int midnight : {carry.start, carry.end})
        parameters[midnight] = drawn.between(0, 1) * carry.room.constant();
    }
    const ReducedDay reduced(program);
    DaySolver solver(reduced);
    DayMemory memory;
    const Probe probe{parameters, ball ? drawn.between(0, 15) : 0, 1e-5, solver};
    const auto value = [&](const std::vector<int>& choices) {
      const Scenario moved = ambiguity.moved(day, choices);
      return solver.evaluate(parameters, moved.inputs, memory, probe.accuracy).cost() -
             probe.radius_dual * moved.distance;
    };
    double worst = -infinity;
    std::vector<int> choices(day_steps);
    for (int step = 0; step < day_steps;) {
      worst = std::max(worst, value(choices));
      for (step = 0; step < day_steps && ++choices[step] == count(ambiguity.patterns()); ++step)
        choices[step] = 0;
    }

    const std::vector<double> schedule = solver.schedule(parameters, day.inputs, memory, 0, 1e-7);
    if (schedule.empty()) continue;
    const StoreBound stores(ambiguity, program, day, probe);
    ASSERT_FALSE(stores.groups().empty());
    for (const StoreBound::Group& group : stores.groups()) {
      CurveTerms terms{1e-5, infinity};
      const ChainWorst bound = stores.solve(group, schedule, terms);
      EXPECT_GE(bound.cost, worst - probe.accuracy);
      ++(std::isfinite(bound.cost) ? finite : unserved);
      if (extra == Extra::ramp || extra == Extra::second_store) continue;
      if (std::isinf(worst)) {
        EXPECT_TRUE(bound.choices.empty() || std::isinf(value(bound.choices)));
        continue;
      }
      const double tolerance = extra == Extra::curve ? 1e-3 : 1e-6;
      EXPECT_NEAR(bound.cost, worst, tolerance);
      EXPECT_NEAR(value(bound.choices), worst, tolerance);
    }
  }
  EXPECT_GT(finite, 2);
  EXPECT_TRUE(extra != Extra::no_shedding || unserved > 1);
}

INSTANTIATE_TEST_SUITE_P(Days, StoreBounds,
                         testing::Values(Extra::nothing, Extra::grid, Extra::line,
                                         Extra::no_shedding, Extra::curve, Extra::ramp,
                                         Extra::second_store));

}  // namespace
}  // namespace firmgrid
