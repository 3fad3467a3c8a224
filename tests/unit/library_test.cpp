// The public interface, as a program written against it uses it.
#include <gtest/gtest.h>
#include <sys/resource.h>

#include "firmgrid/firmgrid.hpp"

namespace {

const std::filesystem::path root = FIRMGRID_ROOT;
const std::filesystem::path hand = root / "tests/cases/hand.toml";

TEST(Library, PlansWritesAndEvaluates) {
  const firmgrid::Case study(hand, {"solver.strategy=decomposed"});
  const firmgrid::Result planned = study.plan();
  ASSERT_EQ(planned.status(), firmgrid::Status::optimal);
  EXPECT_NEAR(planned.objective(), 250675, 1e-3);

  const auto folder = std::filesystem::path(testing::TempDir()) / "firmgrid-library-test";
  planned.write(folder);
  const firmgrid::Result evaluated = study.evaluate(folder / "result.json");
  std::filesystem::remove_all(folder);
  EXPECT_EQ(evaluated.status(), firmgrid::Status::evaluated);
  EXPECT_NEAR(evaluated.objective(), 250675, 1e-3);
}

TEST(Library, KeepsItsInputsAndItsConfinement) {
  const auto folder = std::filesystem::path(testing::TempDir()) / "firmgrid-confined-test";
  const firmgrid::Case study(hand, {}, {.confine_to = folder});
  study.plan().write(folder);
  EXPECT_THROW(study.evaluate(folder / "result.json").write(folder), firmgrid::InputError);
  EXPECT_THROW(study.write_mps(folder / "../outside.mps"), firmgrid::InputError);
  EXPECT_THROW(firmgrid::Sweep(hand, {"method.name=stochastic,bayesian"},
                               {R"(method.command=["true"])"}, {}, {.confine_to = folder}),
               firmgrid::InputError);
  std::filesystem::remove_all(folder);
}

TEST(Library, AFileSizeLimitThrowsRatherThanKills) {
  const auto folder = std::filesystem::path(testing::TempDir()) / "firmgrid-limited-test";
  const firmgrid::Case study(hand);
  const firmgrid::Result result = study.plan();
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{100, usual.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  EXPECT_THROW(result.write(folder), std::system_error);
  EXPECT_THROW(study.write_mps(folder / "form.mps"), std::system_error);
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_TRUE(std::filesystem::is_empty(folder));
  std::filesystem::remove_all(folder);
}

TEST(Library, ThrowsRatherThanAborts) {
  EXPECT_THROW(firmgrid::Case(hand, {"load.village.power=-1"}), firmgrid::InputError);
  const firmgrid::Case too_big(hand, {"economics={}", "load.village.power=200"});
  EXPECT_THROW(static_cast<void>(too_big.plan()), firmgrid::InfeasibleError);
}

TEST(Library, AnInterruptedSearchKeepsItsBestPlanAndTrueBounds) {
  const firmgrid::Case study(root / "examples/feeder.toml", {"days.train=1..365/12", "days.test="});
  firmgrid::Progress last;
  int passes = 0;
  const firmgrid::Result stopped = study.plan({.on_progress =
                                                   [&](const firmgrid::Progress& progress) {
                                                     last = progress;
                                                     passes += progress.days == progress.all_days;
                                                   },
                                               .interrupted = [&] { return passes >= 2; }});
  ASSERT_EQ(stopped.status(), firmgrid::Status::interrupted);
  EXPECT_NEAR(stopped.objective(), last.best, 1e-6 * last.best);
  const double optimum = study.plan().objective();
  EXPECT_LT(last.lower_bound, optimum);
  EXPECT_GT(stopped.objective(), optimum);
}

}  // namespace
