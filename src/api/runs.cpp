#include "api/runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "api/checkpointing.hpp"
#include "api/conditioning.hpp"
#include "api/failures.hpp"
#include "api/tuning.hpp"
#include "api/watch.hpp"
#include "assess/assessment.hpp"
#include "assess/limits.hpp"
#include "assess/rule_report.hpp"
#include "history/generated_days.hpp"
#include "io/plan_file.hpp"
#include "io/rules_file.hpp"
#include "methods/endogenous/stress_slopes.hpp"
#include "methods/methods.hpp"
#include "operation/ceiling.hpp"
#include "simulation/bayesian.hpp"
#include "simulation/size_space.hpp"
#include "solve/extensive.hpp"
#include "solve/rivals.hpp"
#include "solve/strategy.hpp"

namespace firmgrid {
namespace {

/// The solvers' own tolerances leave about this much.
constexpr double least_gap = 1e-7;
constexpr int most_tightening_rounds = 15;
constexpr int most_progress_kept = 1000;
/// And this much of a day's cost, which matters when that is near 0.
constexpr double least_difference = 2e-6;

SolveOptions solve_options(const Study& study, Watch& watch) {
  return {.gap = std::max(study.solver.gap, least_gap),
          .seed = study.solver.seed,
          .stop = [&watch] { return watch.should_stop(); },
          .seconds_left = [&] { return study.solver.time_limit_seconds - watch.seconds(); }};
}

/// Sets the bound, the gap and the status. `lower` is for a day, of which `money` makes a year.
void judge(Outcome& outcome, const Planned& planned, double lower, double money,
           const Watch& watch) {
  const bool has_upper = (!outcome.hedge || outcome.hedge->proved) &&
                         (outcome.reduction || outcome.broken_limits.empty());
  // The plan's own replay is a rival too. It may use a limit's tolerance, and so gain a little.
  if (has_upper && outcome.objective / money < refuting_cost(lower) - allowance(lower, 1e-3))
    lower = -infinity;
  if (std::isfinite(lower)) outcome.lower_bound = std::min(lower * money, outcome.objective);
  const double gap = Bounds{lower, has_upper ? outcome.objective / money : infinity}.gap();
  if (std::isfinite(gap)) outcome.gap = gap;
  const bool closed = gap <= std::max(outcome.study->solver.gap, least_gap) + least_gap ||
                      (has_upper && outcome.objective / money - lower <= least_difference);
  outcome.status = closed ? Status::optimal : watch.reason();
  if (outcome.status == Status::stalled && planned.worst_case) outcome.status = Status::unproved;
  if (outcome.status == Status::stalled &&
      (outcome.margin || outcome.study->method.name == Method::bayesian))
    outcome.status = Status::heuristic;
  outcome.strategy = planned.solved.strategy;
}

/// One plan or evaluation, with any tuning before it and any tightening after.
class Run {
 public:
  Run(const std::shared_ptr<const Study>& study, const RunOptions& options, Depth depth)
      : options_(options),
        depth_(depth),
        watch_(study->solver.time_limit_seconds, options.interrupted),
        study_(study) {
    const auto stop = [this] { return watch_.should_stop(); };
    if (study_->method.needs_tuning()) study_ = tune_dial(*study_, stop, tuning_);
    study_ = prepared(study_, stop);
  }

  Outcome go(Handover& handover, const std::function<Planned(Posed&)>& find_plan) {
    conditioning_.emplace(handover.scale_for(*study_));
    while (true) {
      Posed posed(study_, conditioning_->scale());
      try {
        const Planned planned = find_plan(posed);
        Assessment assessment(posed, planned);
        handover.keep_plan(assessment.outcome);
        set_status(assessment.outcome, posed, planned);
        if (can_search_better(assessment.outcome)) {
          handover.rescale(conditioning_->scale());
          continue;
        }
        const bool again = study_->checks.tighten && tighten(assessment);
        if (!tightening_.empty()) handover.rescale(conditioning_->scale());
        if (again) continue;
        if (depth_ != Depth::priced) assessment.test();
        if (depth_ == Depth::proved) assessment.gather_evidence();
        return finish(std::move(assessment.outcome), posed, planned);
      } catch (const Unbounded&) {
        fail_unbounded(*study_, posed.program);
      } catch (const InfeasibleError& error) {
        if (tightening_.empty()) throw;
        throw InfeasibleError(fmt::format(
            "with losses allowed for and the limits tightened for the AC check (round {}), {}",
            tightening_.size(), error.what()));
      } catch (const lp::Failure&) {
        if (!conditioning_->go_back()) throw;
        handover.rescale(conditioning_->scale());
      }
    }
  }

  /// With prohibitive prices held to a ceiling, which the solvers can weigh against the others.
  Planned search(Posed& posed, Handover& handover, Checkpointing& checkpointing) {
    const auto capped = simulates() ? nullptr : capped_study(1);
    capped_ = capped != nullptr;
    if (!capped_) return search_or_fall_back(posed, handover, checkpointing);
    Posed within_ceiling(capped, posed.program.scale);
    Planned planned = search_or_fall_back(within_ceiling, handover, checkpointing);
    if (!posed.planner.deviates() || !leans_on_ceiling(planned, posed.program.scale))
      return planned;
    const Planned repriced = priced(posed, planned.solved.solution.sizes);
    return {planned.solved, repriced.worst_case, repriced.rules};
  }

  Planned search_or_fall_back(Posed& posed, Handover& handover, Checkpointing& checkpointing) {
    refuted_ = false;
    try {
      return search_once(posed, handover, checkpointing);
    } catch (const FalseBound& error) {
      refuted_ = true;
      convergence_.clear();
      Sizes sizes = *error.rival;
      sizes.resize(posed.program.sizes.size());
      return priced(posed, sizes);
    }
  }

  Planned search_once(Posed& posed, Handover& handover, Checkpointing& checkpointing) {
    const Problem& problem = posed.planner.problem();
    const double money = money_a_year(*study_, posed.program.scale);
    const double margin = problem.measure.weight * posed.planner.margin();
    SolveOptions solving = solve_options(*study_, watch_);
    convergence_.clear();
    solving.report = [&](const Iteration& now) {
      const Bounds bounds{now.bounds.lower + margin, now.bounds.upper + margin};
      record({watch_.seconds(), bounds.lower * money, bounds.upper * money, bounds.gap(), now.days,
              count(problem.days)});
    };
    handover.lend(problem, solving);
    solving.checkpoint = checkpointing.for_searches_of(*study_, posed.program.scale);
    const bool affordable = problem.first_stage.allows(problem.first_stage.range.lower);
    Planned planned = !affordable   ? Planned{{{.bounds = {infinity, infinity}}}}
                      : simulates() ? plan_by_simulation(posed, solving, simulated_)
                                    : posed.planner.plan(solving);
    if (planned.solved.solution.feasible) return planned;
    if (!explains_) throw InfeasibleError("no feasible plan");
    solving.checkpoint = nullptr;
    Posed in_full(study_, posed.program.scale);
    fail_infeasible(in_full, planned, solving);
  }

  Planned read(Posed& posed, const std::filesystem::path& plan_file) {
    const Planner& planner = posed.planner;
    given_ = true;
    file_warnings_.clear();
    const Sizes sizes = read_plan(plan_file, *study_, posed.program, file_warnings_);
    if (const RuleModel* model = planner.rule_model())
      saved_rules_ = read_rules(plan_file, *study_, *model, planner.problem().days, file_warnings_);
    return priced(posed, sizes);
  }

  void skip_explanations() { explains_ = false; }

 private:
  [[nodiscard]] bool simulates() const { return study_->method.name == Method::bayesian; }

  Planned priced(Posed& posed, const Sizes& sizes) {
    return {{{.sizes = sizes}},
            posed.planner.worst_case(sizes, true),
            posed.planner.rules(sizes, solve_options(*study_, watch_))};
  }

  /// Under `times` the ceiling. Null if that lowers no price.
  [[nodiscard]] std::shared_ptr<const Study> capped_study(double times) const {
    auto capped = under_ceiling(*study_, conditioning_->scale(), times * conditioning_->ceiling());
    return capped ? std::make_shared<Study>(std::move(*capped)) : nullptr;
  }

  /// Whether a worst case or rules use more than a rounding error of what the ceiling made cheap.
  /// If not, their cost is the true one.
  bool leans_on_ceiling(const Planned& planned, const Scale& scale) {
    const auto cost_of = [](const Planned& plan) {
      return plan.rules ? plan.rules->cost : plan.worst_case ? plan.worst_case->found : infinity;
    };
    const auto doubled = capped_study(2);
    if (!doubled) return true;
    Posed dearer(doubled, scale);
    const double cost = cost_of(priced(dearer, planned.solved.solution.sizes));
    const double rounding = 2e-7 * conditioning_->ceiling() * dearer.program.step_hours /
                            count(dearer.planner.problem().days);
    return cost - cost_of(planned) > rounding + allowance(cost, study_->solver.gap);
  }

  /// Those that the search has not kept by itself.
  void list_broken_limits(Outcome& outcome, const Posed& posed) const {
    if (given_ || capped_ || refuted_ || study_->reduction ||
        (outcome.hedge && !outcome.worst_case_is_exact()))
      outcome.broken_limits = broken_limits(outcome, posed.program);
  }

  void set_status(Outcome& outcome, const Posed& posed, const Planned& planned) {
    list_broken_limits(outcome, posed);
    outcome.status = Status::evaluated;
    if (given_) return;
    const Planner& planner = posed.planner;
    const double lower =
        planned.solved.solution.bounds.lower + planner.problem().measure.weight * planner.margin();
    const bool trusted = !conditioning_->is_too_coarse(outcome);
    judge(outcome, planned, trusted ? lower : -infinity, money_a_year(*study_, posed.program.scale),
          watch_);
    if (outcome.lower_bound || (std::isinf(lower) && !refuted_)) return;
    convergence_.clear();
    outcome.warnings.emplace_back(
        "the solver's lower bound did not stand up to a check, so none is given; look for figures "
        "of extreme size in the case, or try the other solver.strategy");
  }

  bool can_search_better(const Outcome& outcome) {
    const bool finished = outcome.status == Status::optimal || given_ || simulates() ||
                          (outcome.status != Status::stalled && outcome.lower_bound && !capped_);
    return !finished && !watch_.should_stop() && conditioning_->improve(outcome, capped_);
  }

  void add_simulation(Outcome& outcome, Posed& posed, const Sizes& sizes) {
    // A time limit ends the search, not its test.
    if (depth_ == Depth::proved)
      test_by_simulation(
          posed, sizes, [this] { return options_.interrupted && options_.interrupted(); },
          simulated_);
    if (!simulated_.failure.empty()) {
      outcome.warnings.push_back(
          simulated_.failure +
          (given_ ? "" : "; the evaluations so far are in the result, for method.resume"));
      outcome.status = Status::simulator_failed;
    }
    outcome.simulated = std::move(simulated_);
  }

  void record(const Progress& progress) {
    if (options_.on_progress) options_.on_progress(progress);
    const bool news = convergence_.empty() || convergence_.back().best != progress.best ||
                      convergence_.back().lower_bound != progress.lower_bound;
    if (!news) return;
    if (count(convergence_) == most_progress_kept) {
      int position = 0;
      std::erase_if(convergence_, [&](const Progress& /*old*/) { return position++ % 2 == 1; });
    }
    convergence_.push_back(progress);
  }

  /// Returns whether there is a tighter study to plan.
  bool tighten(Assessment& assessment) {
    const AcCheck check = assessment.check_training_days();
    tightening_.push_back({assessment.outcome.objective, study_->network.loss_allowance,
                           check.hours([](const AcStep& step) {
                             return !step.converged || step.out_of_limits() || step.uncovered > 0;
                           })});
    std::optional<Study> next = tightened(*study_, check);
    if (next && count(tightening_) < most_tightening_rounds && !watch_.should_stop()) {
      study_ = std::make_shared<Study>(std::move(*next));
      return true;
    }
    if (!check.is_clean()) {
      assessment.outcome.warnings.push_back(
          fmt::format("after {} plans, the AC check of the training days still fails in {:g} hours",
                      tightening_.size(), tightening_.back().hours_failing));
    }
    return false;
  }

  Outcome finish(Outcome outcome, Posed& posed, const Planned& planned) {
    const Planner& planner = posed.planner;
    const Solution& solution = planned.solved.solution;
    if (planned.rules && depth_ == Depth::proved)
      report_rules(outcome, *planner.rule_model(), solution.sizes, *planned.rules, saved_rules_);
    list_broken_limits(outcome, posed);  // The stress days have been run since.
    if (simulates()) add_simulation(outcome, posed, solution.sizes);
    outcome.warnings.insert(outcome.warnings.end(), file_warnings_.begin(), file_warnings_.end());
    outcome.tuning = std::move(tuning_);
    outcome.tightening = std::move(tightening_);
    outcome.convergence = std::move(convergence_);
    outcome.seconds = watch_.seconds();
    outcome.ranks = Workers::ranks();
    outcome.shared_work = posed.workers.done();
    return outcome;
  }

  const RunOptions& options_;
  Depth depth_;
  Watch watch_;
  std::shared_ptr<const Study> study_;
  bool given_ = false;
  bool explains_ = true;
  std::optional<Conditioning> conditioning_;
  bool capped_ = false;   ///< Whether the last search saw lower prices than the case has.
  bool refuted_ = false;  ///< Whether a rival beat its bound.
  Warnings file_warnings_;
  Simulated simulated_;
  std::optional<std::vector<DayRules>> saved_rules_;
  std::vector<DialTrial> tuning_;
  std::vector<TighteningRound> tightening_;
  std::vector<Progress> convergence_;
};

Warnings check_solvable(const Study& study) {
  const DayProgram program = write_day(study, choose_scale(study));
  try {
    Workers workers(program, study.solver.threads);
    const Planner planner(study, program, scenarios_of(study.history, study.train), workers);
    if (study.method.name == Method::bayesian)
      static_cast<void>(SizeSpace(planner.problem().first_stage, program));
    return planner.warnings();
  } catch (const Unbounded&) {
    fail_unbounded(study, program);
  } catch (const std::domain_error&) {
    const auto negative = std::ranges::min_element(study.network.lines, {}, &Line::x);
    fail(negative->origin, "the impedances around a loop cancel, so its flows are undetermined");
  }
}

}  // namespace

std::shared_ptr<const Study> checked(Study study) {
  for (std::string& warning : check_solvable(study)) study.warnings.push_back(std::move(warning));
  return std::make_shared<Study>(std::move(study));
}

std::shared_ptr<const Study> prepared(const std::shared_ptr<const Study>& study,
                                      const std::function<bool()>& interrupted) {
  const MethodSettings& method = study->method;
  const bool lacks_slopes =
      method.name == Method::endogenous && !study->stress.empty() && method.stress_slopes.empty();
  // Cross-validation generates days for each fold from its own.
  const bool lacks_days = study->days_to_generate > 0 && !method.needs_tuning();
  if (!lacks_slopes && !lacks_days) return study;
  auto complete = std::make_shared<Study>(*study);
  if (lacks_days) generate_days(*complete);
  if (lacks_slopes)
    complete->method.stress_slopes =
        find_stress_slopes(*study, [&] { return interrupted && interrupted(); });
  return complete;
}

Outcome run_plan(const std::shared_ptr<const Study>& study, const RunOptions& options,
                 const PlanTerms& terms) {
  const RunOptions without;
  Checkpointing checkpointing(*study, terms.checkpointed ? options : without);
  Run run(study, options, terms.depth);
  if (!terms.explains_failure) run.skip_explanations();
  Handover own;
  Handover& handover = terms.handover != nullptr ? *terms.handover : own;
  Outcome outcome =
      run.go(handover, [&](Posed& posed) { return run.search(posed, handover, checkpointing); });
  checkpointing.report(outcome.warnings);
  outcome.resumed = checkpointing.resumed();
  return outcome;
}

Outcome run_evaluation(const std::shared_ptr<const Study>& study,
                       const std::filesystem::path& plan_file) {
  const RunOptions options;
  Run run(study, options, Depth::proved);
  Handover handover;
  return run.go(handover, [&](Posed& posed) { return run.read(posed, plan_file); });
}

}  // namespace firmgrid
