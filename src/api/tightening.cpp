#include "api/tightening.hpp"

#include <fmt/format.h>

namespace firmgrid {
namespace {

constexpr int most_tightening_rounds = 15;

}  // namespace

std::shared_ptr<const Study> tighten(Assessment& assessment, std::vector<TighteningRound>& rounds,
                                     Watch& watch) {
  Outcome& outcome = assessment.outcome;
  const AcCheck check = assessment.check_training_days();
  rounds.push_back({outcome.cost.objective, outcome.study->network.loss_allowance,
                    check.hours([](const AcStep& step) {
                      return !step.converged || step.out_of_limits() || step.uncovered > 0;
                    })});
  std::optional<Study> next = tightened(*outcome.study, check);
  if (next && count(rounds) < most_tightening_rounds && !watch.should_stop())
    return std::make_shared<Study>(std::move(*next));
  if (!check.is_clean()) {
    outcome.warnings.push_back(
        fmt::format("after {} plans, the AC check of the training days still fails in {:g} hours",
                    rounds.size(), rounds.back().hours_failing));
  }
  return nullptr;
}

}  // namespace firmgrid
