#include "methods/bayesian/simulated_search.hpp"

#include <chrono>

#include "assess/limits.hpp"
#include "methods/bayesian/day_draw.hpp"
#include "methods/bayesian/journal.hpp"
#include "methods/bayesian/penalty.hpp"
#include "methods/bayesian/simulated_report.hpp"
#include "methods/bayesian/simulator.hpp"
#include "solve/checkpoint.hpp"

namespace firmgrid {
namespace {

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

class SimulatedSearch {
 public:
  SimulatedSearch(Dispatcher& dispatcher, const BayesianSettings& settings, const Problem& problem,
                  const SizeSpace& space, const SolveOptions& options, Simulated& record)
      : dispatcher_(dispatcher),
        settings_(settings),
        options_(options),
        record_(record),
        problem_(problem),
        space_(space),
        draw_(*dispatcher.study, settings, problem.days),
        journal_(*dispatcher.study, settings, problem,
                 options.checkpoint == nullptr ? "" : options.checkpoint->restore_journal()),
        simulator_(dispatcher, settings, [this] { return stopped(); }),
        limits_(dispatcher, SimulatedLimits::Use::search),
        limited_(draw_.is_fixed() && rules_out_plans(*dispatcher.study)),
        penalty_(space.space().dimensions) {}

  Sizes run() {
    const Study& study = *dispatcher_.study;
    const bayes::Space space = space_.space();
    record_.same_days = draw_.is_fixed();
    // A program may have noise of its own.
    const bool noiseless = settings_.noise == 0 || (draw_.is_fixed() && !settings_.noise &&
                                                    settings_.simulator != SimulatorKind::program);
    const int evaluations = settings_.evaluations.value_or(
        settings_.days == 1 ? 100 : evaluations_a_size(study) * (space.dimensions + 1));
    bayes::SearchTerms terms{settings_.algorithm, std::max(evaluations, count(journal_.entries())),
                             study.solver.seed,   noiseless,
                             settings_.noise,     settings_.noise_rate};
    if (space.dimensions == 0) terms = {bayes::Algorithm::swarm, 1};  // There is nothing to model.
    if (settings_.start == SearchStart::convex) terms.start = convex_optimum();

    const auto start = std::chrono::steady_clock::now();
    std::vector<bayes::Answer> answers;
    // At a new penalty the search starts again, and takes what it has seen from the journal.
    while (std::exchange(starts_again_, false)) {
      int number = 0;
      answers = bayes::minimise([&](bayes::Point& point) { return evaluate(point, number++); },
                                space, terms);
    }
    record_.search_seconds = seconds_since(start) - record_.simulator_seconds;
    if (answers.empty()) throw SimulatorFailure(record_.failure);
    for (int n = 0; n < count(answers); ++n) {
      Simulated::Step& step = record_.steps[n];
      step.believed = limited_ ? best_within_limits(seen(n + 1)).cost : answers[n].mean;
      if (!limited_) step.deviation = answers[n].deviation;
    }
    record_.journal = journal_.json();
    return limited_ ? best_within_limits(seen(count(answers))).sizes
                    : space_.sizes_at(answers.back().point);
  }

 private:
  [[nodiscard]] bool stopped() const { return !record_.steps.empty() && options_.stop(); }

  std::optional<bayes::Point> convex_optimum() {
    const SolveOptions roughly{
        .gap = std::max(options_.gap, 1e-3), .seed = options_.seed, .stop = options_.stop};
    const Solution solution =
        solve(problem_, dispatcher_.study->solver.strategy, dispatcher_.workers, roughly).solution;
    return solution.feasible ? std::optional(space_.point_of(solution.decisions)) : std::nullopt;
  }

  [[nodiscard]] std::span<const Journal::Entry> seen(int evaluations) const {
    return std::span(journal_.entries()).first(evaluations);
  }

  std::optional<double> evaluate(bayes::Point& point, int number) {
    if (number == count(record_.steps)) {
      starts_again_ = penalty_.review(seen(number));
      if (starts_again_ || !take_step(point, number)) return std::nullopt;
    }
    // Always by way of the journal, so that a resumed search meets the very same figures.
    const Journal::Entry& entry = journal_.entries()[number];
    point = space_.point_of(entry.sizes);
    return penalty_.merit_of(entry);
  }

  bool take_step(const bayes::Point& point, int number) {
    const Scenarios days = draw_.days_of(number);
    if (number < count(journal_.entries())) {
      ++record_.resumed;
    } else if (!simulate(space_.sizes_at(point), days, number + 1)) {
      return false;
    }
    const Journal::Entry& entry = journal_.entries()[number];
    record_.steps.push_back({entry.cost});
    record_.days += count(days);
    if (entry.excess == 0)
      least_ = std::min(least_,
                        entry.cost / money_a_year(*dispatcher_.study, dispatcher_.program.scale));
    options_.report({{.upper = least_}, std::min(count(days), count(problem_.days))});
    return true;
  }

  bool simulate(const Sizes& sizes, const Scenarios& days, int number) {
    if (stopped()) return save(false);
    const auto start = std::chrono::steady_clock::now();
    std::optional<Journal::Entry> entry;
    try {
      const Simulation simulation = simulator_.run(sizes, days, number);
      const double excess = limited_ ? limits_.excess(sizes, days, simulation) : 0;
      entry = Journal::Entry{sizes, simulation.cost, excess};
    } catch (const SimulatorFailure& failure) {
      if (!stopped()) record_.failure = failure.what();
    }
    record_.simulator_seconds += seconds_since(start);
    if (entry) journal_.add(*entry);
    return save(entry.has_value());
  }

  /// Returns `goes_on`.
  bool save(bool goes_on) {
    if (options_.checkpoint != nullptr)
      options_.checkpoint->note_journal([&] { return journal_.document(); }, !goes_on);
    return goes_on;
  }

  Dispatcher& dispatcher_;
  const BayesianSettings& settings_;
  const SolveOptions& options_;
  Simulated& record_;
  const Problem& problem_;
  const SizeSpace& space_;
  DayDraw draw_;
  Journal journal_;
  Simulator simulator_;
  SimulatedLimits limits_;
  bool limited_;  ///< Whether the answer is the best that keeps the limits, as it was observed.
  Penalty penalty_;
  bool starts_again_ = true;
  double least_ = infinity;
};

}  // namespace

SimulatingPlanner::SimulatingPlanner(Dispatcher& dispatcher, Problem problem,
                                     BayesianSettings settings)
    : Planner(dispatcher, std::move(problem)),
      dispatcher_(dispatcher),
      settings_(std::move(settings)) {
  if (study_.objective == Objective::total) space_.emplace(problem_.first_stage, problem_.program);
  if (settings_.simulator == SimulatorKind::convex && joins_days(study_) &&
      (settings_.sampling == Sampling::mean || settings_.days < count(problem_.days) ||
       study_.reduction)) {
    warnings_.push_back(located(
        study_.method.origin,
        "the search simulates only some days, each on its own, so it does not see what storage "
        "carries over; set method.days_per_evaluation to all the training days, without "
        "days.representative"));
  }
}

Planned SimulatingPlanner::plan(const SolveOptions& options) {
  if (!space_) return Planner::plan(options);
  record_ = {};
  SimulatedSearch simulated(dispatcher_, settings_, problem_, *space_, options, record_);
  return {{{.feasible = true, .decisions = simulated.run()}, Strategy::decomposed}};
}

std::optional<Simulation> SimulatingPlanner::simulate(const Sizes& sizes, const Scenarios& days,
                                                      const std::function<bool()>& stop) {
  if (!record_.failure.empty()) return std::nullopt;
  try {
    return Simulator(dispatcher_, settings_, stop).run(sizes, days, none);
  } catch (const SimulatorFailure& failure) {
    if (!stop()) record_.failure = failure.what();
    return std::nullopt;
  }
}

void SimulatingPlanner::test(const Outcome& outcome, const Sizes& sizes,
                             const std::function<bool()>& stop) {
  if (!outcome.totals.test) return;
  if (settings_.simulator == SimulatorKind::convex &&
      (joins_days(study_) || !problem_.program.quotas.empty())) {
    // The linear model has run them: one after another, or by the training days' policy.
    record_.test_cost = outcome.cost.investment + outcome.totals.test->operating_cost;
  } else if (const auto tested = simulate(sizes, scenarios_of(study_.history, study_.test), stop)) {
    record_.test_cost = tested->cost;
  }
}

/// The search may have seen only some days, and proves nothing, so its plan is checked on all.
void SimulatingPlanner::check_limits(Outcome& outcome, const Sizes& sizes,
                                     const ReportTerms& terms) {
  if (study_.limits.bear_on_operation()) {
    const Scenarios days = scenarios_of(study_.history, study_.train);
    if (const auto simulation = simulate(sizes, days, terms.interrupted)) {
      record_.limits =
          SimulatedLimits(dispatcher_, SimulatedLimits::Use::check).read(sizes, days, *simulation);
    } else {
      outcome.warnings.emplace_back("the simulator has not checked that the plan keeps the limits");
    }
  }
  // What the convex simulator finds, the linear model's own accounts say too.
  if (settings_.simulator != SimulatorKind::convex)
    outcome.findings.broken_limits = broken_in_simulation(study_, record_);
  outcome.broken_limits = broken_limits(outcome, problem_.program);
  if (terms.given || outcome.broken_limits.empty()) return;
  outcome.warnings.push_back(
      fmt::format("the best plan found breaks a limit: {}. More evaluations, or more days in each, "
                  "may find one "
                  "that does not; the stochastic method says whether the linear model has one",
                  outcome.broken_limits[0]));
}

void SimulatingPlanner::report(Outcome& outcome, const Planned& planned, const ReportTerms& terms) {
  const Sizes& sizes = planned.solved.solution.decisions;
  if (rules_out_plans(study_)) check_limits(outcome, sizes, terms);
  if (terms.thorough) {
    test(outcome, sizes, terms.interrupted);
    report_simulation(outcome, settings_, record_);
  }
  if (record_.failure.empty()) return;
  outcome.warnings.push_back(
      record_.failure +
      (terms.given ? "" : "; the evaluations so far are in the result, for method.resume"));
  outcome.status = Status::simulator_failed;
}

}  // namespace firmgrid
