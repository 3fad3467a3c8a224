#pragma once

#include "assess/accounts.hpp"

namespace firmgrid {

/// Evaluates a plan, and then finds out as much more about it as is asked. Whatever it was not
/// evaluated on meets the wind as it is simulated, not as its envelope promises.
class Assessment {
 public:
  /// Keeps a reference to `planning`.
  Assessment(PlanningModel& planning, const Planned& planned);

  /// On the test days and the stress days.
  void test();
  /// After `test`: the AC check, the replay in time order, and the money.
  void gather_evidence();
  AcCheck check_training_days();

  Outcome outcome;

 private:
  Dispatcher& dispatcher() { return true_wind_ ? *true_wind_ : planning_; }
  /// Every training day, whichever the method planned on.
  const std::vector<DayRun>& training_runs();
  /// The same, with what their stores' energy is worth.
  std::vector<DayRun> valued_runs();
  void meet_true_wind();

  PlanningModel& planning_;
  Sizes sizes_;
  QuotaPolicy policy_;
  std::optional<Dispatcher> true_wind_;
  std::vector<DayRun> training_runs_;  ///< Unless the outcome has them.
};

}  // namespace firmgrid
