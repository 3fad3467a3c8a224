#include "methods/ambiguity/adversary.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

/// Up to this many, trying every pattern costs little more than climbing does.
constexpr std::size_t few_patterns = 32;
/// A climb that gains less than this has reached a top.
constexpr double least_gain = 1e-9;
/// A quick search climbs from the worst known deviation, and this often from afar as well.
constexpr int searches_between_restarts = 3;
/// A rough search tries only the patterns that have been worst within this many searches.
constexpr int rough_memory = 2;

/// A day that is not served is worse than any that is.
bool is_worse(const Finding& one, const Finding& other, const Probe& probe) {
  if (one.served() != other.served()) return other.served();
  if (!one.served()) {
    return one.cost_and_cuts.shortfall->at(probe.sizes) >
           other.cost_and_cuts.shortfall->at(probe.sizes) + least_gain;
  }
  return one.value(probe.radius_dual) > other.value(probe.radius_dual) + least_gain;
}

}  // namespace

std::vector<int> StepMaxima::offer(int pattern, const std::vector<double>& step_values) {
  std::vector<int> taken;
  for (int step = 0; step < count(values); ++step) {
    if (step_values[step] <= values[step]) continue;
    values[step] = step_values[step];
    choices[step] = pattern;
    taken.push_back(step);
  }
  return taken;
}

std::vector<double> net_of_distance(std::vector<double> step_costs, const Ambiguity& ambiguity,
                                    const Scenario& day, const Scenario& moved, double price) {
  for (int step = 0; step < count(step_costs); ++step) {
    step_costs[step] -= price * ambiguity.distance(day, moved, step);
  }
  return step_costs;
}

Adversary::Adversary(const Ambiguity& ambiguity, const DayProgram& program, const Scenario& day,
                     AdversaryMemory& memory)
    : ambiguity_(ambiguity), program_(program), day_(day), past_(memory) {}

bool Adversary::is_exact(const Ambiguity& ambiguity, const DayProgram& program) {
  const std::size_t patterns = ambiguity.patterns().size();
  return patterns == 1 ||
         (patterns > 0 && patterns <= few_patterns && program.parts() == program.steps);
}

void Adversary::remember(const Finding& finding, const Sizes& sizes) {
  auto known = std::ranges::find_if(past_.known,
                                    [&](auto& k) { return k.day.inputs == finding.day.inputs; });
  if (known == past_.known.end()) known = past_.known.insert(known, {finding.day});
  known->cuts.add(sum_of(finding.cost_and_cuts.cuts), sizes);
  if (finding.cost_and_cuts.shortfall)
    known->shortfalls.add(*finding.cost_and_cuts.shortfall, sizes);
  known->unserved |= !finding.served();
}

Finding Adversary::stay(const Probe& probe) {
  return {day_, probe.solver.evaluate(probe.sizes, day_.inputs, past_.memory, probe.accuracy)};
}

/// One solve of the day prices a pattern at all its steps at once.
Finding Adversary::list_steps(const Probe& probe, Effort effort) {
  const std::vector<Ambiguity::Pattern>& patterns = ambiguity_.patterns();
  past_.pattern_memories.resize(patterns.size(), past_.memory);
  past_.last_worst.resize(patterns.size(), past_.searches);
  StepMaxima worst(program_.steps);
  DayValue combined;
  for (int k = 0; k < count(patterns); ++k) {
    // The unmoved day, which is listed last, must stay: it alone limits the price of distance.
    const bool dormant =
        past_.searches - past_.last_worst[k] > rough_memory && k + 1 < count(patterns);
    if (effort == Effort::rough && dormant) continue;
    Finding tried{ambiguity_.moved(day_, patterns[k])};
    tried.cost_and_cuts = probe.solver.evaluate(probe.sizes, tried.day.inputs,
                                                past_.pattern_memories[k], probe.accuracy);
    const bool first = combined.cuts.empty();
    if (first) past_.memory = past_.pattern_memories[k];
    if (!tried.served()) remember(tried, probe.sizes);
    if (!tried.served() || patterns.size() == 1) past_.last_worst[k] = past_.searches + 1;
    if (!tried.served() || patterns.size() == 1) return tried;
    if (first) combined = tried.cost_and_cuts;
    for (const int step : worst.offer(k, net_of_distance(tried.cost_and_cuts.step_costs, ambiguity_,
                                                         day_, tried.day, probe.radius_dual))) {
      combined.step_costs[step] = tried.cost_and_cuts.step_costs[step];
      combined.cuts[step] = std::move(tried.cost_and_cuts.cuts[step]);
    }
  }
  for (const int k : worst.choices) past_.last_worst[k] = past_.searches + 1;
  return {ambiguity_.moved(day_, worst.choices), std::move(combined)};
}

/// The cost is convex, so it is never below its tangent, and each move to the tangent's best
/// response gains at least what the tangent promised.
Finding Adversary::climb(const Probe& probe, Scenario start) {
  std::optional<Finding> top;
  for (Finding next{std::move(start)};;) {
    next.cost_and_cuts =
        probe.solver.evaluate(probe.sizes, next.day.inputs, past_.memory, probe.accuracy);
    if (top && !is_worse(next, *top, probe)) break;
    const std::vector<double> slopes = probe.solver.input_slopes();
    const double price = next.served() ? probe.radius_dual : 0;
    top = std::exchange(next, {ambiguity_.best_response(day_, slopes, price)});
    double promised = price * (top->day.distance - next.day.distance);
    for (int i = 0; i < count(slopes); ++i) {
      promised += slopes[i] * (next.day.inputs[i] - top->day.inputs[i]);
    }
    if (promised <= least_gain) break;
  }
  remember(*top, probe.sizes);
  return std::move(*top);
}

Finding Adversary::search(const Probe& probe, Effort effort) {
  ++past_.searches;
  if (is_exact()) return list_steps(probe, effort);
  Scenarios starts;
  const auto add = [&](const Scenario& start) {
    if (std::ranges::find(starts, start.inputs, &Scenario::inputs) == starts.end())
      starts.push_back(start);
  };
  // What the cuts so far call worst comes first, so that the answer is never below their model.
  const auto promise = [&](const KnownDeviation& known) {
    return known.cuts.highest(probe.sizes).value - probe.radius_dual * known.day.distance;
  };
  if (!past_.known.empty()) add(std::ranges::max_element(past_.known, {}, promise)->day);
  for (const KnownDeviation& known : past_.known) {
    if (known.shortfalls.highest(probe.sizes).value > 0) add(known.day);
  }
  const bool thorough = effort == Effort::thorough;
  if (past_.known.empty() || thorough || past_.searches % searches_between_restarts == 0) {
    add(day_);
    add(ambiguity_.best_response(day_, std::vector<double>(day_.inputs.size()), 0));
  }
  if (thorough && ambiguity_.patterns().size() <= few_patterns) {
    for (const Ambiguity::Pattern& pattern : ambiguity_.patterns())
      add(ambiguity_.moved(day_, pattern));
  }
  for (const KnownDeviation& known : past_.known) {
    if (thorough && known.unserved) add(known.day);
  }
  Finding worst = climb(probe, starts[0]);
  for (int i = 1; i < count(starts); ++i) {
    if (Finding found = climb(probe, starts[i]); is_worse(found, worst, probe))
      worst = std::move(found);
  }
  return worst;
}

}  // namespace firmgrid
