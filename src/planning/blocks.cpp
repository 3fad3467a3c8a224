#include "planning/blocks.hpp"

#include <array>
#include <cmath>

#include "cluster/share.hpp"
#include "operation/block.hpp"
#include "solve/decomposition.hpp"
#include "solve/rivals.hpp"

namespace firmgrid {
namespace {

constexpr int steps_a_block = 168;
constexpr int least_blocks = 3;

int block_days(const Problem& problem) {
  return std::min(steps_a_block / problem.program.steps, count(problem.days) / least_blocks);
}

/// What a block's dispatch holds at the start of each of its days.
struct MidnightJob {
  struct Task {
    Parameters parameters;
    Inputs inputs;
    DayMemory memory;
    std::vector<std::vector<double>> levels;  ///< By carry, above the least.
    std::vector<std::vector<double>> values;
    /// By carry: the first and the last day on which the store is full or empty.
    std::vector<int> first_at_bound;
    std::vector<int> last_at_bound;
    std::vector<std::vector<double>> uses;  ///< By allowance: what each day takes of it.
  };

  int days = 0;
  int lone_constraints = 0;
  double accuracy = 0;

  void operator()(Task& task, DaySolver& solver, const Stop& /*stop*/) const {
    solver.evaluate(task.parameters, task.inputs, task.memory, accuracy);
    const WorkingDay& block = solver.day();
    const DayProgram& program = block.program;
    const int steps = program.steps / days;
    std::vector<double> duals(program.constraints.size());
    for (const WorkingRow& row : block.rows) {
      if (row.id.kind == RowKind::constraint) duals[row.id.index] = row.dual;
    }
    for (const Carry& carry : program.carries) {
      const Store& store = program.stores[carry.store];
      std::vector<double>& levels = task.levels.emplace_back(1, task.parameters[carry.start]);
      std::vector<double>& values = task.values.emplace_back();
      for (int day = 0; day < days; ++day) {
        const int last = program.variable(store.level, (day + 1) * steps - 1);
        levels.push_back(block.values[last] - block.lower[last]);
        values.push_back(-store.kept * duals[day * lone_constraints + store.first_balance]);
      }
      int& first = task.first_at_bound.emplace_back(days);
      int& last = task.last_at_bound.emplace_back(none);
      for (int step = 0; step < program.steps; ++step) {
        const int j = program.variable(store.level, step);
        if (std::min(block.values[j] - block.lower[j], block.upper[j] - block.values[j]) > 1e-7)
          continue;
        first = std::min(first, step / steps);
        last = step / steps;
      }
    }
    for (const Allowance& allowance : program.allowances) {
      std::vector<double>& uses = task.uses.emplace_back(days);
      for (const auto& [j, weight] : program.constraints[allowance.row].entries) {
        if (!is_miss(program.quantity_of(j).role))
          uses[j % program.steps / steps] += weight * block.values[j];
      }
    }
  }
};

/// The blocks that have one length.
struct Kind {
  Kind(const DayProgram& lone, int length, const Study& study, Joining joining)
      : days(length),
        program(join_days(block_of(lone, length), study, joining)),
        workers(program, study.solver.threads) {}

  int days;
  DayProgram program;
  Workers workers;
};

class BlockSearch {
 public:
  BlockSearch(const Problem& daily, const Study& study, Joining joining)
      : daily_(daily),
        lone_(write_day(study, daily.program.scale)),
        threads_(study.solver.threads) {
    const int days = count(daily.days);
    const int blocks = (days + block_days(daily) - 1) / block_days(daily);
    longer_ = days % blocks;
    if (longer_ > 0) kinds_[0].emplace(lone_, days / blocks + 1, study, joining);
    kinds_[1].emplace(lone_, days / blocks, study, joining);
    for (int b = 0, first = 0; b < blocks; first += kind_of(b++).days) {
      first_days_.push_back(first);
      blocks_.push_back(joined(first, {lone_.steps, kind_of(b).days}));
      blocks_.back().calendar = {.day = b, .successor = (b + 1) % blocks};
    }
  }

  Solved solve(Workers& workers, SolveOptions options) {
    const DayProgram& program = kind_of(0).program;
    const Problem problem{.program = program,
                          .first_stage = daily_.first_stage.relinked(program, blocks_),
                          .days = blocks_,
                          .measure = daily_.measure,
                          .side_constraints = daily_.side_constraints};
    Subproblems subproblems(problem, workers,
                            {"blocks", [this](const DayPass& pass) { evaluate(pass); }, true});
    if (options.known_cuts != nullptr) subproblems.resume(std::move(*options.known_cuts));
    Sizes start;
    if (options.start != nullptr) {
      start.assign(options.start->begin(), options.start->begin() + problem.first_stage.sizes());
    } else if (!lone_.network.limits.empty() && !problem.first_stage.has_fixed_sizes()) {
      start = plan_on_sample(options);
    }
    options.start = start.empty() ? nullptr : &start;
    options.report = [report = options.report, this](const Iteration& now) {
      report({now.bounds, count(daily_.days)});
    };
    Solved solved{solve_decomposed(problem, subproblems, options), Strategy::decomposed};
    KnownCuts known = subproblems.release();
    if (solved.solution.feasible) spread_over_days(problem, known.memories, solved.solution);
    if (options.known_cuts != nullptr) *options.known_cuts = std::move(known);
    for (const std::optional<Kind>& kind : kinds_) {
      if (kind) workers.count_in(kind->workers.done());
    }
    return solved;
  }

 private:
  Kind& kind_of(int block) { return *kinds_[block < longer_ ? 0 : 1]; }

  /// Where to build takes many passes to find, and hardly depends on what is carried. So on a
  /// network a sample of lone days gives the start. Empty if the days are few.
  [[nodiscard]] Sizes plan_on_sample(const SolveOptions& options) const {
    DayProgram program = lone_;
    program.quotas.clear();
    Problem alone{program, daily_.first_stage.relinked(program, daily_.days), daily_.days};
    alone.measure.weight = daily_.measure.weight;
    std::ranges::fill(alone.first_stage.units, 0);
    const std::vector<Stage> stages = growing_samples(alone);
    if (stages.empty()) return {};
    const Sample& sample = stages.back().sample;
    alone.days.clear();
    for (int i = 0; i < count(sample.days); ++i)
      alone.days.emplace_back(daily_.days[sample.days[i]]).weight = sample.weights[i];
    Workers workers(program, threads_);
    try {
      return solve_by_days(alone, workers,
                           {.gap = 2e-3, .seed = options.seed, .stop = options.stop})
          .solution.decisions;
    } catch (const FalseBound&) {
      return {};
    }
  }

  /// A block's cost is the sum of its days', so it has the weight of one.
  [[nodiscard]] Scenario joined(int first, const BlockLayout& layout) const {
    const Scenario& start = daily_.days[first];
    Scenario block{start.day, start.weight, Inputs(start.inputs.size() * layout.days)};
    for (int day = 0; day < layout.days; ++day) {
      const Inputs& inputs = daily_.days[first + day].inputs;
      for (int i = 0; i < count(inputs); ++i) block.inputs[layout.index(day, i)] = inputs[i];
    }
    return block;
  }

  void evaluate(const DayPass& pass) {
    const int longer =
        static_cast<int>(std::ranges::lower_bound(pass.days, longer_) - pass.days.begin());
    for (const auto& [first, last] : {std::pair(0, longer), std::pair(longer, count(pass.days))}) {
      if (first == last) continue;
      const std::vector<int> alike(pass.days.begin() + first, pass.days.begin() + last);
      const auto keep = [&, skipped = first](int task, DayValue value) {
        pass.keep(skipped + task, std::move(value));
      };
      Kind& kind = kind_of(alike[0]);
      evaluate_days(kind.workers, blocks_,
                    {pass.first_stage, alike, pass.point, kind.days * pass.accuracy, pass.memories,
                     keep, pass.abandon});
    }
  }

  void spread_over_days(const Problem& problem, const std::vector<DayMemory>& memories,
                        Solution& solution) {
    const Solution by_block = solution;
    solution.decisions.resize(problem.first_stage.sizes());
    solution.decisions.resize(daily_.first_stage.decisions());
    solution.link_values.assign(by_block.link_values.empty() ? 0 : solution.decisions.size(), 0);
    for (const auto& [first, last] : {std::pair(0, longer_), std::pair(longer_, count(blocks_))}) {
      if (first == last) continue;
      Kind& kind = kind_of(first);
      share(
          kind.workers, MidnightJob{kind.days, count(lone_.constraints), 2e-8 * kind.program.steps},
          last - first, never_stop,
          [&, skipped = first](int i) {
            const Scenario& block = blocks_[skipped + i];
            return MidnightJob::Task{problem.first_stage.parameters(block, by_block.decisions),
                                     block.inputs, memories[skipped + i]};
          },
          [&, skipped = first](int i, const MidnightJob::Task& task) {
            take_levels(problem.first_stage, by_block, skipped + i, task, solution);
            take_allowances(skipped + i, task, solution.decisions);
          });
    }
  }

  void take_levels(const FirstStage& stage, const Solution& by_block, int block,
                   const MidnightJob::Task& task, Solution& solution) {
    for (int c = 0; c < count(task.levels); ++c) {
      const Carry& carry = daily_.program.carries[c];
      const std::vector<double>& values = task.values[c];
      for (int k = 0; k < kind_of(block).days; ++k) {
        const Scenario& day = daily_.days[first_days_[block] + k];
        const int decision = daily_.first_stage.decision_for(carry.start, day.calendar);
        solution.decisions[decision] = std::max(0.0, task.levels[c][k]);
        if (by_block.link_values.empty()) continue;
        // Until the store meets a bound its value runs on to an end of the block, where many fit
        // the block alone. The master's is the one that fits its neighbour too.
        const int end = k <= task.first_at_bound[c] ? carry.start
                        : k > task.last_at_bound[c] ? carry.end
                                                    : none;
        solution.link_values[decision] =
            end == none ? day.weight * values[k]
                        : by_block.link_values[stage.decision_for(end, blocks_[block].calendar)];
      }
    }
  }

  /// Each day is allowed what it uses, and the last also what the block has left.
  void take_allowances(int block, const MidnightJob::Task& task, Decisions& decisions) {
    for (int a = 0; a < count(task.uses); ++a) {
      const Allowance& allowance = daily_.program.allowances[a];
      double left = task.parameters[allowance.extra];
      for (int k = 0; k < count(task.uses[a]); ++k) {
        const double extra = k + 1 == count(task.uses[a]) ? left : task.uses[a][k] - allowance.mean;
        const Calendar& calendar = daily_.days[first_days_[block] + k].calendar;
        decisions[daily_.first_stage.decision_for(allowance.extra, calendar)] = extra;
        left -= extra;
      }
    }
  }

  const Problem& daily_;
  DayProgram lone_;
  int threads_;
  std::array<std::optional<Kind>, 2> kinds_;
  int longer_ = 0;  ///< The first so many blocks have a day more.
  Scenarios blocks_;
  std::vector<int> first_days_;
};

}  // namespace

bool suits_blocks(const Problem& problem) {
  const auto stands_for_others = [](const Scenario& day) { return !day.stands_for.empty(); };
  const auto is_unlike = [&](const Scenario& day) { return day.weight != problem.days[0].weight; };
  const std::vector<Carry>& carries = problem.program.carries;
  return !carries.empty() && carries[0].height == none && !problem.risk.has_tail() &&
         block_days(problem) > 1 && std::ranges::none_of(problem.days, stands_for_others) &&
         std::ranges::none_of(problem.days, is_unlike);
}

Solved solve_in_blocks(const Problem& problem, const Study& study, Joining joining,
                       Workers& workers, const SolveOptions& options) {
  return BlockSearch(problem, study, joining).solve(workers, options);
}

}  // namespace firmgrid
