#include "api/runs.hpp"

#include <fmt/format.h>

#include "api/carry_advice.hpp"
#include "api/failures.hpp"
#include "api/judgement.hpp"
#include "api/plan_search.hpp"
#include "api/preparation.hpp"
#include "api/tightening.hpp"
#include "api/tuning.hpp"
#include "assess/store_use.hpp"
#include "solve/extensive.hpp"

namespace firmgrid {
namespace {

using PlanSource = std::function<FoundPlan(PlanningModel&, const Conditioning&)>;

/// Takes the steps of one plan or evaluation in order, and again while the scale or the AC check
/// calls for another plan.
class Run {
 public:
  Run(std::shared_ptr<const Study> study, const RunOptions& options, Depth depth, Watch& watch,
      WarmStart& warm_start)
      : study_(std::move(study)),
        options_(options),
        depth_(depth),
        watch_(watch),
        warm_start_(warm_start) {}

  Outcome go(const PlanSource& source) {
    const auto stop = [this] { return watch_.should_stop(); };
    if (study_->method->dial().is_auto) study_ = tune_dial(*study_, stop, tuning_);
    study_ = prepared(study_, stop);
    Conditioning conditioning(warm_start_.scale_for(*study_));
    while (true) {
      PlanningModel planning(study_, conditioning.scale());
      try {
        if (auto outcome = attempt(planning, conditioning, source)) return std::move(*outcome);
      } catch (const Unbounded&) {
        fail_unbounded(*study_, planning.program);
      } catch (const InfeasibleError& error) {
        if (tightening_.empty()) throw;
        throw InfeasibleError(fmt::format(
            "with losses allowed for and the limits tightened for the AC check (round {}), {}",
            tightening_.size(), error.what()));
      } catch (const CeilingTooLow& low) {
        conditioning.raise_ceiling(low.least);
      } catch (const lp::Failure&) {
        if (!conditioning.go_back()) throw;
      }
      warm_start_.rescale(conditioning.scale());
    }
  }

 private:
  /// Empty if it has changed the conditioning or the study for another attempt.
  std::optional<Outcome> attempt(PlanningModel& planning, Conditioning& conditioning,
                                 const PlanSource& source) {
    FoundPlan found = source(planning, conditioning);
    Assessment assessment(planning, found.planned);
    Outcome& outcome = assessment.outcome;
    warm_start_.keep_plan(outcome);
    if (outcome.record.missed_links && !watch_.should_stop() && conditioning.raise_link_penalty())
      return std::nullopt;
    judge(outcome, found, planning, conditioning, watch_.reason());
    if (may_prove_more(outcome, found) && !watch_.should_stop() &&
        conditioning.improve(outcome, found.capped))
      return std::nullopt;
    if (study_->checks.tighten) {
      if (auto tighter = tighten(assessment, tightening_, watch_)) {
        study_ = std::move(tighter);
        return std::nullopt;
      }
      warm_start_.rescale(conditioning.scale());  // The next study starts from untightened days.
    }
    if (depth_ != Depth::evaluated) assessment.test();
    if (depth_ == Depth::proved) assessment.gather_evidence();
    // A time limit ends the search, not the method's own tests.
    planning.planner->report(outcome, found.planned,
                             {depth_ == Depth::proved, found.given,
                              [this] { return options_.interrupted && options_.interrupted(); }});
    list_broken_limits(outcome, found, planning.program);  // The stress days have been run since.
    warn_of_joined_gaps(outcome);
    check_limits_in_time_order(outcome);
    outcome.warnings.insert(outcome.warnings.end(), found.warnings.begin(), found.warnings.end());
    complete(outcome.record, planning.workers);
    return std::move(outcome);
  }

  void complete(RunRecord& record, const Workers& workers) {
    record.threads = workers.threads();
    record.ranks = Workers::ranks();
    record.shared_work = workers.done();
    record.seconds = watch_.seconds();
    record.tuning = std::move(tuning_);
    record.tightening = std::move(tightening_);
  }

  std::shared_ptr<const Study> study_;
  const RunOptions& options_;
  Depth depth_;
  Watch& watch_;
  WarmStart& warm_start_;
  std::vector<DialTrial> tuning_;
  std::vector<TighteningRound> tightening_;
};

}  // namespace

Outcome run_plan(const std::shared_ptr<const Study>& study, const RunOptions& options,
                 const PlanTerms& terms) {
  const RunOptions without;
  Checkpointing checkpointing(*study, terms.checkpointed ? options : without);
  Watch watch(study->solver.time_limit_seconds, options.interrupted);
  WarmStart own;
  WarmStart& warm_start = terms.warm_start != nullptr ? *terms.warm_start : own;
  const SearchTerms searching{options, watch, warm_start, checkpointing, terms.explains_failure};
  Outcome outcome = Run(study, options, terms.depth, watch, warm_start)
                        .go([&](PlanningModel& planning, const Conditioning& conditioning) {
                          return search_for_plan(planning, conditioning, searching);
                        });
  if (!watch.should_stop()) advise_on_carry_over(outcome, options);
  checkpointing.report(outcome.warnings);
  outcome.record.resumed = checkpointing.resumed();
  return outcome;
}

Outcome run_evaluation(const std::shared_ptr<const Study>& study,
                       const std::filesystem::path& plan_file) {
  const RunOptions options;
  Watch watch(study->solver.time_limit_seconds);
  WarmStart warm_start;
  return Run(study, options, Depth::proved, watch, warm_start)
      .go([&](PlanningModel& planning, const Conditioning& /*conditioning*/) {
        return read_given_plan(planning, plan_file, watch);
      });
}

}  // namespace firmgrid
