#include "methods/ambiguity/steepest_slope.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

/// Times the series' peak.
constexpr double far_beyond = 1e4;

}  // namespace

double steepest_slope(const Study& study, const Ambiguity& ambiguity, const Problem& problem,
                      Workers& workers) {
  const std::vector<Series>& series = study.history.series;
  const int steps = problem.program.steps;
  const int days =
      std::ranges::any_of(ambiguity.effects(), &SeriesEffect::is_price) ? count(problem.days) : 1;
  std::vector<double> slopes(series.size() * days, -1);
  workers.run(count(slopes), [&](int task, DaySolver& solver) {
    const int s = task / days;
    if (!ambiguity.effects()[s].is_demand) return;
    Inputs inputs = problem.days[task % days].inputs;
    const auto first = static_cast<std::ptrdiff_t>(s) * steps;
    const double peak = std::ranges::max(series[s].values);
    std::fill_n(inputs.begin() + first, steps, far_beyond * (peak > 0 ? peak : 1e-3));
    DayMemory memory;
    const Parameters least =
        problem.first_stage.parameters(problem.days[0], problem.first_stage.least());
    const DayValue value = solver.evaluate(least, inputs, memory, 1e-3);
    const std::vector<double> by_input = solver.input_slopes();
    slopes[task] = value.shortfall
                       ? infinity
                       : ambiguity.scale(s) * *std::max_element(by_input.begin() + first,
                                                                by_input.begin() + first + steps);
  });
  const double steepest = slopes.empty() ? -1 : std::ranges::max(slopes);
  if (steepest < 0) {
    fail(study.method.origin,
         "support = \"unbounded\" needs a load with a profile, but there is none");
  }
  if (steepest == infinity) {
    fail(study.method.origin,
         "with support = \"unbounded\" demand has no limit, so no plan can serve it all; set "
         "economics.value_of_lost_load, or keep the bounded support");
  }
  return steepest;
}

}  // namespace firmgrid
