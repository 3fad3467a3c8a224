#include "assess/assessment.hpp"

#include <algorithm>
#include <future>

#include "assess/plan_runs.hpp"
#include "assess/true_wind.hpp"

namespace firmgrid {
namespace {

/// Runs a study's days for least shed. Its program is written when first needed.
class StressRunner {
 public:
  StressRunner(const Study& study, const Scale& scale) : study_(study), scale_(scale) {}

  std::optional<StressTotals> run(const Sizes& sizes, const DaySet& days);

 private:
  const Study& study_;
  Scale scale_;
  DayProgram program_;
  std::unique_ptr<Workers> workers_;
};

std::optional<StressTotals> StressRunner::run(const Sizes& sizes, const DaySet& days) {
  if (days.empty()) return std::nullopt;
  if (!workers_) {
    program_ = write_stress_day(study_, scale_);
    workers_ = std::make_unique<Workers>(program_, study_.solver.threads);
  }
  StressTotals totals{replay(study_, *workers_, sizes, scenarios_of(study_.history, days))};
  for (const DayRun& run : totals.runs) {
    totals.mean_shed += run.day.weight * run.shed_energy;
    totals.worst_shed = std::max(totals.worst_shed, run.shed_energy);
    totals.short_days += run.is_short() ? 1 : 0;
  }
  return totals;
}

/// The quotas are the plan's to meet, so they do not bind here.
DayTotals run_with_nothing_built(const PlanningModel& planning, const DaySet& days) {
  auto study = std::make_shared<Study>(*with_true_wind({.study = planning.study}));
  study->limits = {};
  Dispatcher bare(study, planning.program.scale);
  Warnings unsaid;
  return totals_of(
      run_days(bare, Sizes(bare.program.sizes.size()), days, {}, Joining::testing, unsaid),
      study->history);
}

}  // namespace

Assessment::Assessment(PlanningModel& planning, const Planned& planned)
    : planning_(planning), sizes_(planned.solved.solution.decisions) {
  sizes_.resize(planning.program.sizes.size());
  outcome = account_for_plan(planning, planned, policy_);
}

void Assessment::meet_true_wind() {
  if (true_wind_) return;
  if (auto study = with_true_wind(outcome); study != planning_.study)
    true_wind_.emplace(std::move(study), planning_.program.scale);
}

const std::vector<DayRun>& Assessment::training_runs() {
  const Study& study = *dispatcher().study;
  if (!true_wind_ && study.reduction) return outcome.dispatch.training;
  if (!true_wind_ && !study.method->traits().merges_days) return outcome.dispatch.planning;
  if (training_runs_.empty())
    training_runs_ =
        run_days(dispatcher(), sizes_, study.train, policy_, Joining::training, outcome.warnings);
  return training_runs_;
}

std::vector<DayRun> Assessment::valued_runs() {
  if (const std::vector<DayRun>& runs = training_runs(); !runs[0].store_values.empty()) return runs;
  Warnings unsaid;
  return run_days(dispatcher(), sizes_, dispatcher().study->train, policy_, Joining::training,
                  unsaid);
}

AcCheck Assessment::check_training_days() {
  meet_true_wind();
  return check_ac(dispatcher(), sizes_, training_runs());
}

void Assessment::test() {
  const Scale& scale = planning_.program.scale;
  StressRunner as_planned(*planning_.study, scale);
  outcome.totals.stress = as_planned.run(sizes_, planning_.study->stress);
  if (outcome.totals.stress)
    outcome.totals.stress->margin = scale.power * planning_.planner->stress_margin().at(sizes_);

  meet_true_wind();
  const Study& study = *dispatcher().study;
  if (true_wind_) outcome.totals.training_on_true_wind = totals_of(training_runs(), study.history);
  outcome.totals.stress_test = true_wind_
                                   ? StressRunner(study, scale).run(sizes_, study.stress_test)
                                   : as_planned.run(sizes_, study.stress_test);
  if (study.test.empty()) return;
  outcome.dispatch.test =
      run_days(dispatcher(), sizes_, study.test, policy_, Joining::testing, outcome.warnings);
  outcome.totals.test = totals_of(outcome.dispatch.test, study.history);
  warn_of_dispatch(outcome, outcome.dispatch.test, *outcome.totals.test, "test");
}

void Assessment::gather_evidence() {
  const Study& study = *dispatcher().study;
  const DayProgram& program = dispatcher().program;
  Evidence evidence{.in_sample = study.test.empty()};
  evidence.runs = evidence.in_sample ? training_runs() : outcome.dispatch.test;
  const DaySet judged = evidence.in_sample ? study.real_train() : study.test;
  evidence.runs.resize(judged.size());
  const Scenarios days = scenarios_of(study.history, judged);
  for (int d = 0; d < count(days); ++d) evidence.runs[d].day.weight = days[d].weight;
  evidence.totals = totals_of(evidence.runs, study.history);

  // The replay in time order cannot be split, so the rest runs beside it.
  StoreGuide guide;
  std::future<TimeOrder> order;
  if (study.checks.time_order) {
    if (carries_over(study)) guide = guide_for(study.history, program, valued_runs(), days);
    order = std::async(
        planning_.workers.threads() > 1 ? std::launch::async : std::launch::deferred, [&] {
          return replay_in_order(study, program.scale, sizes_, days, Losses::ignored, guide);
        });
  }
  if (study.checks.ac) evidence.ac = check_ac(dispatcher(), sizes_, evidence.runs);
  std::optional<DayTotals> baseline;
  if (study.checks.payback && outcome.cost.capital > 0) {
    baseline = run_with_nothing_built(planning_, judged);
  }
  evidence.finance = finance_of(outcome, evidence.totals, baseline);
  if (order.valid()) {
    const TimeOrder& replayed = evidence.time_order.emplace(order.get());
    if (!study.grids.empty())
      evidence.outage = survive_outages(study, program, sizes_, days, replayed);
  }
  outcome.evidence = std::move(evidence);
}

}  // namespace firmgrid
