#include "assess/joined_replay.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "assess/diagnosis.hpp"
#include "operation/ceiling.hpp"
#include "planning/blocks.hpp"

namespace firmgrid {
namespace {

constexpr double least_miss = noticeable / 5;
/// Of the mean day. As much as a quota is allowed where it has a dual.
constexpr double least_overrun = 1.5e-6;
/// A miss that has gone round the days this often will never be made up.
constexpr int most_laps = 3;
/// Times the usual price: the search for the links sees none that is higher.
constexpr double link_ceiling = 1e4;

/// Moves the levels that these days missed to where they ended. Returns the days to be run again.
std::set<int> hand_on_misses(const Problem& problem, const std::set<int>& days,
                             JoinedRuns& joined) {
  std::set<int> changed;
  for (const int d : days) {
    const Calendar& calendar = problem.days[d].calendar;
    for (int c = 0; c < count(problem.program.carries); ++c) {
      const Carry& carry = problem.program.carries[c];
      double& miss = joined.runs[d].misses[c];
      if (std::abs(miss) <= least_miss) continue;
      joined.decisions[problem.first_stage.decision_for(carry.end, calendar)] += miss;
      changed.insert(calendar.successor);
      if (miss < 0 || !carry.may_end_higher) changed.insert(d);  // It paid a penalty.
      miss = 0;
    }
  }
  return changed;
}

bool mend(const Study& study, Workers& workers, const Problem& problem,
          const std::vector<DayMemory>& memories, JoinedRuns& joined) {
  const std::vector<int> all = every_day(count(problem.days));
  std::set<int> open(all.begin(), all.end());
  for (int round = 0; round <= most_laps * count(all); ++round) {
    open = hand_on_misses(problem, open, joined);
    if (open.empty()) return true;
    Scenarios days;
    std::vector<DayMemory> starts;
    for (const int d : open) {
      days.push_back(problem.days[d]);
      if (!memories.empty()) starts.push_back(memories[d]);
    }
    std::vector<DayRun> runs =
        replay(study, workers, problem.first_stage.at(joined.decisions), days, std::move(starts));
    for (auto run = runs.begin(); const int d : open) joined.runs[d] = std::move(*run++);
    // Many misses at once that keep going are no accident.
    round += count(open) / 4;
  }
  return false;
}

bool has_overrun(const std::vector<DayRun>& runs) {
  double mean = 0;
  for (const DayRun& run : runs) mean += run.day.weight * run.overrun;
  return mean > least_overrun;
}

void add_store_values(const Problem& problem, const Solution& solution, std::vector<DayRun>& runs) {
  for (int d = 0; d < count(runs) && !solution.link_values.empty(); ++d) {
    const Scenario& day = problem.days[d];
    for (const Carry& carry : problem.program.carries) {
      const double value =
          solution.link_values[problem.first_stage.decision_for(carry.start, day.calendar)];
      runs[d].store_values.push_back(problem.program.scale.price() * value / day.weight);
    }
  }
}

Problem operation_of(const Dispatcher& dispatcher, const Sizes& sizes, const Scenarios& days) {
  // What is built adds to the cost, so that the gap is the same share of it as a plan's.
  const FirstStage stage(dispatcher.program, dispatcher.study->history.days_per_year(), infinity,
                         Objective::total, days);
  return {dispatcher.program, stage.with_sizes(sizes), days};
}

Solved best_links(Dispatcher& dispatcher, const Sizes& sizes, const Scenarios& days,
                  Joining joining) {
  const Problem problem = operation_of(dispatcher, sizes, days);
  const SolveOptions options{.gap = 1e-6, .seed = dispatcher.study->solver.seed};
  return suits_blocks(problem)
             ? solve_in_blocks(problem, *dispatcher.study, joining, dispatcher.workers, options)
             : solve_by_days(problem, dispatcher.workers, options);
}

JoinedRuns replay_alone(const Study& study, const Scale& scale, const Sizes& sizes,
                        const Scenarios& days) {
  DayProgram lone = write_day(study, scale);
  lone.quotas.clear();
  Workers workers(lone, study.solver.threads);
  return {.runs = replay(study, workers, sizes, days), .keeps_links = false};
}

}  // namespace

double risk_of(const Problem& problem, const std::vector<DayRun>& runs) {
  std::vector<double> costs;
  std::vector<double> weights;
  for (const DayRun& run : runs) {
    costs.push_back(run.cost / problem.program.scale.money);
    weights.push_back(run.day.weight);
  }
  return problem.risk.of(costs, weights);
}

JoinedRuns replay_as_planned(const Study& study, Workers& workers, const Problem& problem,
                             const Solved& solved) {
  JoinedRuns joined{.decisions = solved.solution.decisions};
  joined.runs = replay(study, workers, problem.first_stage.at(joined.decisions), problem.days,
                       solved.memories);
  const std::vector<Carry>& carries = problem.program.carries;
  if (!carries.empty() && carries[0].height != none) {
    joined.keeps_links = std::ranges::all_of(
        joined.runs, [](const DayRun& run) { return std::ranges::min(run.misses) >= -least_miss; });
  } else {
    const double with_penalties = risk_of(problem, joined.runs);
    joined.keeps_links = mend(study, workers, problem, solved.memories, joined);
    joined.mending_cost = risk_of(problem, joined.runs) - with_penalties;
    if (!problem.risk.has_tail()) add_store_values(problem, solved.solution, joined.runs);
  }
  // A day that starts at another level than planned may not be servable at all.
  const auto is_served = [&](const DayRun& run) {
    return run.violations.empty() && run.overruns.empty() &&
           (problem.program.may_shed || !run.is_short());
  };
  joined.keeps_links &= !has_overrun(joined.runs) && std::ranges::all_of(joined.runs, is_served);
  return joined;
}

JoinedRuns replay_with_best_links(const std::shared_ptr<const Study>& study, Scale scale,
                                  const Sizes& sizes, const Scenarios& days, Joining joining) {
  std::optional<Study> lowered = under_ceiling(*study, scale, link_ceiling);
  const auto capped = lowered ? std::make_shared<Study>(std::move(*lowered)) : nullptr;
  std::optional<JoinedRuns> mended;
  for (const LinkPenalty penalty : {LinkPenalty::low, LinkPenalty::high}) {
    scale.link_penalty = penalty;
    Dispatcher dispatcher(study, scale, joining);
    std::optional<Dispatcher> cheaper;
    if (capped) cheaper.emplace(capped, scale, joining);
    Solved solved = best_links(cheaper ? *cheaper : dispatcher, sizes, days, joining);
    if (!solved.solution.feasible) break;
    if (cheaper && cheaper->program.variables.size() != dispatcher.program.variables.size())
      solved.memories.clear();
    JoinedRuns joined = replay_as_planned(*study, dispatcher.workers,
                                          operation_of(dispatcher, sizes, days), solved);
    // A limit that is overrun shows in the totals.
    if (std::ranges::any_of(joined.runs, [](const DayRun& run) {
          return !run.violations.empty() ||
                 std::ranges::any_of(run.misses, [](double m) { return std::abs(m) > least_miss; });
        }))
      continue;
    joined.keeps_links = true;
    mended = std::move(joined);
    if (mended->mending_cost <= allowance(solved.solution.bounds.upper, 1e-6)) break;
  }
  return mended ? std::move(*mended) : replay_alone(*study, scale, sizes, days);
}

}  // namespace firmgrid
