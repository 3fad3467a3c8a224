#include "methods/endogenous/stress_slopes.hpp"

#include <algorithm>
#include <chrono>
#include <random>

#include "base/random.hpp"
#include "methods/endogenous/slope_proof.hpp"

namespace firmgrid {
namespace {

constexpr int sample_chains = 16;
constexpr int samples_a_chain = 32;
/// In peak demands: how large a size without a max is sampled.
constexpr double far_size = 4;

/// Flows then split into paths, and any path can be turned down without breaking a limit.
bool power_can_be_traced(const Study& study, const DayProgram& program) {
  const Network& network = study.network;
  const bool radial = network.lines.size() + 1 == network.buses.size();
  // Storage that must be topped up to its floor is a sink that cannot be turned down.
  const auto leaks = [](const Storage& storage) {
    return storage.self_discharge > 0 && storage.soc_min > 0;
  };
  const auto pumps = [](const Generator& generator) { return generator.min_output < 0; };
  return !program.network.reactive && (radial || program.network.limits.empty()) &&
         std::ranges::none_of(study.storages, leaks) &&
         std::ranges::none_of(study.generators, pumps);
}

/// Stress days with every series scaled at random, up to its peak, and kept above 0: at 0 a price
/// is not a slope.
Slopes sample_slopes(const Study& study, const DayProgram& program, const Box& range,
                     const Inputs& peaks, const std::function<bool()>& stop) {
  const Scenarios days = scenarios_of(study.history, study.stress);
  std::vector<DaySlopes> found(sample_chains, {{std::vector<double>(program.sizes.size())}});
  Workers(program, study.solver.threads).run(sample_chains, [&](int chain, DaySolver& solver) {
    std::mt19937_64 random(static_cast<std::uint64_t>(study.solver.seed) * sample_chains + chain);
    DayMemory memory;
    for (int n = 0; n < samples_a_chain && !stop(); ++n) {
      Sizes sizes;
      for (int i = 0; i < count(range.lower); ++i) {
        // Small sizes are the likelier to be built, and to shed.
        const double share = std::max(std::pow(uniform(random), 3), 1e-3);
        sizes.push_back(range.lower[i] +
                        share * std::min(range.upper[i] - range.lower[i], far_size));
      }
      Inputs inputs = days[random() % days.size()].inputs;
      double factor = 1;
      for (int i = 0; i < count(inputs); ++i) {
        if (i % program.steps == 0) factor = 1.5 * uniform(random) + 0.25;
        inputs[i] = std::min(peaks[i], std::max(factor * inputs[i], 1e-3 * peaks[i]));
      }
      if (solver.evaluate(sizes, inputs, memory, 0).shortfall) continue;
      found[chain].slopes = steepest(found[chain].slopes, slopes_of(solver.day()));
    }
  });
  return steepest(found);
}

}  // namespace

std::vector<StressSlope> find_stress_slopes(const Study& study, const MarginSettings& settings,
                                            const std::function<bool()>& stop) {
  using Source = StressSlope::Source;
  const auto start = std::chrono::steady_clock::now();
  const auto seconds_left = [&] {
    return stop() ? 0
                  : settings.lipschitz_seconds -
                        std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
                            .count();
  };
  const DayProgram program = write_stress_day(study, choose_scale(study));
  const Box range = FirstStage(program, 1, infinity).range;
  Inputs peaks;
  for (const Series& series : study.history.series)
    peaks.insert(peaks.end(), program.steps, std::ranges::max(series.values));

  std::vector<StressSlope> slopes;
  std::optional<Slopes> sampled;
  for (int i = 0; i < count(program.sizes); ++i) {
    if (!is_renewable(program, program.sizes[i])) continue;
    const int owner = program.sizes[i].owner;
    StressSlope& slope = slopes.emplace_back(StressSlope{
        program.owners[owner].name, settings.stress_lipschitz.value_or(program.step_hours)});
    if (settings.stress_lipschitz) continue;
    slope.source = Source::proved;
    if (power_can_be_traced(study, program)) continue;
    if (!sampled)
      sampled = sample_slopes(study, program, range, peaks, [&] { return seconds_left() <= 0; });
    slope.value = std::max(slope.value, sampled->by_size[i]);
    if (!prove_slope(program, range, peaks, owner, slope.value, seconds_left))
      slope.source = Source::sampled;
  }
  return slopes;
}

}  // namespace firmgrid
