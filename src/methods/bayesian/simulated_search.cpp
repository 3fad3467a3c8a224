#include "methods/bayesian/simulated_search.hpp"

#include <chrono>

#include "methods/bayesian/day_draw.hpp"
#include "methods/bayesian/journal.hpp"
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
        simulator_(dispatcher, settings, [this] { return stopped(); }) {}

  Sizes run() {
    const Study& study = *dispatcher_.study;
    const bayes::Space space = space_.space();
    record_.same_days = draw_.is_fixed();
    // A program may have noise of its own.
    const bool noiseless = settings_.noise == 0 || (draw_.is_fixed() && !settings_.noise &&
                                                    settings_.simulator != SimulatorKind::program);
    const int evaluations =
        settings_.evaluations.value_or(settings_.days == 1 ? 100 : 10 * (space.dimensions + 1));
    bayes::SearchTerms terms{settings_.algorithm, std::max(evaluations, count(journal_.entries())),
                             study.solver.seed,   noiseless,
                             settings_.noise,     settings_.noise_rate};
    if (space.dimensions == 0) terms = {bayes::Algorithm::swarm, 1};  // There is nothing to model.
    if (settings_.start == SearchStart::convex) terms.start = convex_optimum();

    const auto start = std::chrono::steady_clock::now();
    const std::vector<bayes::Answer> answers =
        bayes::minimise([this](bayes::Point& point) { return evaluate(point); }, space, terms);
    record_.search_seconds = seconds_since(start) - record_.simulator_seconds;
    if (answers.empty()) throw SimulatorFailure(record_.failure);
    for (int n = 0; n < count(answers); ++n)
      record_.steps[n] = {record_.steps[n].observed, answers[n].mean, answers[n].deviation};
    record_.journal = journal_.json();
    return space_.sizes_at(answers.back().point);
  }

 private:
  [[nodiscard]] bool stopped() const { return !record_.steps.empty() && options_.stop(); }

  std::optional<bayes::Point> convex_optimum() {
    const SolveOptions roughly{
        .gap = std::max(options_.gap, 1e-3), .seed = options_.seed, .stop = options_.stop};
    const Solution solution =
        solve(problem_, dispatcher_.study->solver.strategy, dispatcher_.workers, roughly).solution;
    return solution.feasible ? std::optional(space_.point_of(solution.sizes)) : std::nullopt;
  }

  std::optional<double> evaluate(bayes::Point& point) {
    const int number = count(record_.steps);
    const Scenarios days = draw_.days_of(number);
    if (number < count(journal_.entries())) {
      ++record_.resumed;
    } else if (!simulate(space_.sizes_at(point), days, number + 1)) {
      return std::nullopt;
    }
    // Always by way of the journal, so that a resumed search meets the very same figures.
    const Journal::Entry& entry = journal_.entries()[number];
    point = space_.point_of(entry.sizes);
    record_.steps.push_back({entry.cost});
    record_.days += count(days);
    least_ =
        std::min(least_, entry.cost / money_a_year(*dispatcher_.study, dispatcher_.program.scale));
    options_.report({{.upper = least_}, std::min(count(days), count(problem_.days))});
    return entry.cost;
  }

  bool simulate(const Sizes& sizes, const Scenarios& days, int number) {
    if (stopped()) return save(false);
    const auto start = std::chrono::steady_clock::now();
    std::optional<double> cost;
    try {
      cost = simulator_.cost(sizes, days, number);
    } catch (const SimulatorFailure& failure) {
      if (!stopped()) record_.failure = failure.what();
    }
    record_.simulator_seconds += seconds_since(start);
    if (cost) journal_.add({sizes, *cost});
    return save(cost.has_value());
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
  double least_ = infinity;
};

}  // namespace

SimulatingPlanner::SimulatingPlanner(Dispatcher& dispatcher, Problem problem,
                                     BayesianSettings settings)
    : Planner(dispatcher, std::move(problem)),
      dispatcher_(dispatcher),
      settings_(std::move(settings)) {
  if (study_.objective == Objective::total) space_.emplace(problem_.first_stage, problem_.program);
}

Planned SimulatingPlanner::plan(const SolveOptions& options) {
  if (!space_) return Planner::plan(options);
  record_ = {};
  SimulatedSearch simulated(dispatcher_, settings_, problem_, *space_, options, record_);
  return {{{.feasible = true, .sizes = simulated.run()}, Strategy::decomposed}};
}

void SimulatingPlanner::test(const Sizes& sizes, const std::function<bool()>& stop) {
  if (study_.test.empty() || !record_.failure.empty()) return;
  try {
    record_.test_cost = Simulator(dispatcher_, settings_, stop)
                            .cost(sizes, scenarios_of(study_.history, study_.test), none);
  } catch (const SimulatorFailure& failure) {
    if (!stop()) record_.failure = failure.what();
  }
}

void SimulatingPlanner::report(Outcome& outcome, const Planned& planned, const ReportTerms& terms) {
  if (terms.thorough) {
    test(planned.solved.solution.sizes, terms.interrupted);
    report_simulation(outcome, settings_, record_);
  }
  if (record_.failure.empty()) return;
  outcome.warnings.push_back(
      record_.failure +
      (terms.given ? "" : "; the evaluations so far are in the result, for method.resume"));
  outcome.status = Status::simulator_failed;
}

}  // namespace firmgrid
