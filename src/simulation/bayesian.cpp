#include "simulation/bayesian.hpp"

#include <chrono>

#include "simulation/day_draw.hpp"
#include "simulation/journal.hpp"
#include "simulation/simulator.hpp"
#include "simulation/size_space.hpp"
#include "solve/checkpoint.hpp"

namespace firmgrid {
namespace {

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

class SimulatedSearch {
 public:
  SimulatedSearch(PlanningModel& planning, const SolveOptions& options, Simulated& record)
      : planning_(planning),
        options_(options),
        record_(record),
        problem_(planning.planner.problem()),
        space_(problem_.first_stage, planning.program),
        draw_(*planning.study, problem_.days),
        journal_(planning,
                 options.checkpoint == nullptr ? "" : options.checkpoint->restore_journal()),
        simulator_(planning, [this] { return stopped(); }) {}

  Sizes run() {
    const Study& study = *planning_.study;
    const BayesianSettings& settings = study.method.bayesian;
    const bayes::Space space = space_.space();
    record_.same_days = draw_.is_fixed();
    // A program may have noise of its own.
    const bool noiseless = settings.noise == 0 || (draw_.is_fixed() && !settings.noise &&
                                                   settings.simulator != SimulatorKind::program);
    const int evaluations =
        settings.evaluations.value_or(settings.days == 1 ? 100 : 10 * (space.dimensions + 1));
    bayes::SearchTerms terms{settings.algorithm, std::max(evaluations, count(journal_.entries())),
                             study.solver.seed,  noiseless,
                             settings.noise,     settings.noise_rate};
    if (space.dimensions == 0) terms = {bayes::Algorithm::swarm, 1};  // There is nothing to model.
    if (settings.convex_start) terms.start = convex_optimum();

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
        solve(problem_, planning_.study->solver.strategy, planning_.workers, roughly).solution;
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
    least_ = std::min(least_, entry.cost / money_a_year(*planning_.study, planning_.program.scale));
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

  PlanningModel& planning_;
  const SolveOptions& options_;
  Simulated& record_;
  const Problem& problem_;
  SizeSpace space_;
  DayDraw draw_;
  Journal journal_;
  Simulator simulator_;
  double least_ = infinity;
};

}  // namespace

Planned plan_by_simulation(PlanningModel& planning, const SolveOptions& options,
                           Simulated& record) {
  record = {};
  return {{{.feasible = true, .sizes = SimulatedSearch(planning, options, record).run()},
           Strategy::decomposed}};
}

void test_by_simulation(Dispatcher& dispatcher, const Sizes& sizes,
                        const std::function<bool()>& stop, Simulated& record) {
  const Study& study = *dispatcher.study;
  if (study.test.empty() || !record.failure.empty()) return;
  try {
    record.test_cost =
        Simulator(dispatcher, stop).cost(sizes, scenarios_of(study.history, study.test), none);
  } catch (const SimulatorFailure& failure) {
    if (!stop()) record.failure = failure.what();
  }
}

}  // namespace firmgrid
