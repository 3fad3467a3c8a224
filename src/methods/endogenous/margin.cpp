#include "methods/endogenous/margin.hpp"

#include <algorithm>
#include <cmath>

#include "cluster/share.hpp"

namespace firmgrid {
namespace {

/// Days run in fixed chains of this many, each from the basis of the one before.
constexpr int slope_chain = 12;

/// The mean of the loads' peaks on the training days.
double typical_load(const Study& study, int loads) {
  const History& history = study.history;
  double sum = 0;
  for (const Load& load : study.loads) {
    double peak = load.profile == none ? 1 : 0;
    for (int i = 0; load.profile != none && i < count(study.train) * history.steps; ++i) {
      peak = std::max(
          peak, history.series[load.profile]
                    .values[study.train[i / history.steps] * history.steps + i % history.steps]);
    }
    sum += std::abs(load.power) * peak;
  }
  return sum / loads;
}

}  // namespace

bool is_renewable(const DayProgram& program, const Size& size) {
  return program.owners[size.owner].kind == AssetKind::renewable;
}

Cut margin_of(const Study& study, const MarginSettings& settings, const DayProgram& program,
              int days, const Slopes& slopes) {
  const auto radius = [&](int dimension) {
    return settings.epsilon / std::pow(days, 1.0 / dimension);
  };
  Cut margin;
  for (const double slope : slopes.by_size) margin.slopes.push_back(radius(program.steps) * slope);
  const int loads = static_cast<int>(
      std::ranges::count_if(study.loads, [](const Load& load) { return load.power != 0; }));
  if (loads == 0) return margin;
  const double base = settings.load_base ? *settings.load_base : typical_load(study, loads);
  margin.constant =
      loads * radius(loads * program.steps) * base / program.scale.power * slopes.load;
  return margin;
}

Slopes slopes_of(const WorkingDay& day) {
  const DayProgram& program = day.program;
  const auto largest = [&](int bus) {
    double price = 0;
    for (int step = 0; step < program.steps; ++step) {
      price = std::max(
          price,
          day.nodal_prices[step * program.network.nodes() + program.network.active_node(bus)]);
    }
    return price;
  };
  Slopes slopes;
  for (const Size& size : program.sizes)
    slopes.by_size.push_back(is_renewable(program, size) ? largest(program.owners[size.owner].bus)
                                                         : 0);
  for (const Withdrawal& load : program.withdrawals) {
    if (load.active != 0) slopes.load = std::max(slopes.load, largest(load.bus));
  }
  return slopes;
}

namespace {

struct SlopeJob {
  /// A chain of days.
  struct Task {
    std::vector<Parameters> parameters;
    std::vector<Inputs> days;
    std::vector<DaySlopes> found;
  };

  double accuracy = 0;

  void operator()(Task& task, DaySolver& solver, const Stop& /*stop*/) const {
    DayMemory memory;
    const std::size_t sizes = solver.day().program.sizes.size();
    for (int d = 0; d < count(task.days); ++d) {
      const DayValue value = solver.evaluate(task.parameters[d], task.days[d], memory, accuracy);
      task.found.push_back(
          {value.shortfall ? Slopes{std::vector<double>(sizes)} : slopes_of(solver.day()),
           value.cost()});
    }
  }
};

}  // namespace

std::vector<DaySlopes> slopes_by_day(const Problem& problem, Workers& workers, const Sizes& sizes) {
  std::vector<DaySlopes> days(problem.days.size());
  const auto take = [&](int chain) {
    SlopeJob::Task task;
    for (int d = chain * slope_chain; d < std::min((chain + 1) * slope_chain, count(days)); ++d) {
      task.parameters.push_back(problem.first_stage.parameters(problem.days[d], sizes));
      task.days.push_back(problem.days[d].inputs);
    }
    return task;
  };
  share(workers, SlopeJob{2e-8 * problem.program.steps},
        (count(days) + slope_chain - 1) / slope_chain, never_stop, take,
        [&](int chain, const SlopeJob::Task& task) {
          std::ranges::copy(task.found, days.begin() + chain * slope_chain);
        });
  return days;
}

Slopes steepest(const Slopes& one, const Slopes& other) {
  Slopes both{one.by_size, std::max(one.load, other.load)};
  for (int i = 0; i < count(both.by_size); ++i)
    both.by_size[i] = std::max(both.by_size[i], other.by_size[i]);
  return both;
}

Slopes steepest(const std::vector<DaySlopes>& days) {
  Slopes slopes = days[0].slopes;
  for (const DaySlopes& day : days) slopes = steepest(slopes, day.slopes);
  return slopes;
}

}  // namespace firmgrid
