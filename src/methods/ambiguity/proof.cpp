#include "methods/ambiguity/proof.hpp"

#include <algorithm>
#include <map>

#include "methods/ambiguity/policy_bound.hpp"
#include "methods/ambiguity/store_bound.hpp"

namespace firmgrid {
namespace {

/// A program solved from nothing takes about as long as this many warm starts.
constexpr double cold_start_work = 5;
/// One program larger than this would take too much memory and time, whatever the work allowed.
constexpr double most_policy_columns = 3e5;
/// The cheapest bound is tried up to this much work, even when the limits allow less.
constexpr double schedule_work = 3e5;
/// However many days share the work, a small day has this much to follow its stores.
constexpr double least_store_work = 3e4;
/// On storage's throughput, this leaves it as idle as it can be.
constexpr double prohibitive_price = 1e4;
/// A step's curve is no more exact than its program.
constexpr double least_curve_tolerance = 1e-9;

class Prover {
 public:
  Prover(Adversary& adversary, const Ambiguity& ambiguity, const DayProgram& program,
         const Probe& probe, Finding worst, const ProofLimits& limits)
      : adversary_(adversary),
        ambiguity_(ambiguity),
        program_(program),
        probe_(probe),
        limits_(limits),
        proof_{std::move(worst)} {}

  Proof run() {
    const double patterns = count(ambiguity_.patterns());
    const double columns = patterns * count(program_.variables);
    if (patterns == 0 || columns > std::max(limits_.work, schedule_work)) return std::move(proof_);
    const double policy_columns = columns + patterns * program_.steps * program_.network.states;
    const double store_work = limits_.work > 0 ? std::max(limits_.work, least_store_work) : 0;
    if (policy_columns <= std::min(store_work / cold_start_work, most_policy_columns))
      follow_stores(store_work);
    if (!settled(proof_.bound)) hold_schedule(proof_.worst.day, 0);
    if (!program_.linked) return std::move(proof_);
    if (!settled(proof_.bound)) hold_schedule(adversary_.day(), prohibitive_price);
    if (!settled(proof_.bound) && !limits_.stop() &&
        policy_columns <= std::min(limits_.work / cold_start_work, most_policy_columns)) {
      branch();
    }
    return std::move(proof_);
  }

 private:
  [[nodiscard]] double found() const { return proof_.worst.value(probe_.radius_dual); }
  [[nodiscard]] bool settled(double bound) const { return bound <= found() + limits_.tolerance; }

  void consider(const std::vector<int>& choices) {
    Finding finding = adversary_.climb(probe_, ambiguity_.moved(adversary_.day(), choices));
    if (finding.value(probe_.radius_dual) > found()) proof_.worst = std::move(finding);
  }

  /// One group of stores at a time keeps its foresight.
  void follow_stores(double work) {
    const StoreBound stores(ambiguity_, program_, adversary_.day(), probe_);
    CurveTerms terms{std::max(limits_.tolerance / (2 * program_.steps), least_curve_tolerance),
                     work};
    for (const StoreBound::Group& group : stores.groups()) {
      if (settled(proof_.bound) || terms.work <= 0 || limits_.stop()) return;
      DayMemory memory = adversary_.memory();
      const std::vector<double> schedule =
          probe_.solver.schedule(probe_.sizes, proof_.worst.day.inputs, memory, 0, probe_.accuracy);
      if (schedule.empty()) return;
      const ChainWorst worst = stores.solve(group, schedule, terms);
      proof_.bound = std::min(proof_.bound, worst.cost);
      if (!settled(proof_.bound) && !worst.choices.empty()) consider(worst.choices);
    }
  }

  /// With the variables that link steps held, the steps are independent and can be listed.
  void hold_schedule(const Scenario& like, double cycling) {
    DayMemory memory = adversary_.memory();
    const std::vector<double> schedule =
        probe_.solver.schedule(probe_.sizes, like.inputs, memory, cycling, probe_.accuracy);
    if (schedule.empty()) return;
    StepMaxima worst(program_.steps);
    for (int k = 0; k < count(ambiguity_.patterns()); ++k) {
      const Scenario moved = ambiguity_.moved(adversary_.day(), ambiguity_.patterns()[k]);
      std::vector<double> costs = probe_.solver.step_costs_on(schedule, probe_.sizes, moved.inputs,
                                                              memory, probe_.accuracy);
      if (costs.empty()) return consider(std::vector<int>(program_.steps, k));
      worst.offer(k, net_of_distance(std::move(costs), ambiguity_, adversary_.day(), moved,
                                     probe_.radius_dual));
    }
    proof_.bound = std::min(proof_.bound, worst.total());
    if (!settled(proof_.bound)) consider(worst.choices);
  }

  /// Each step's likeliest case, and the step where the other allowed cases matter most; `none` if
  /// there are no others.
  int choose(const PolicyBound& policy, const std::vector<bool>& allowed,
             std::vector<int>& likeliest) const {
    const std::vector<PolicyBound::Case>& cases = policy.cases();
    likeliest.assign(program_.steps, none);
    for (int c = 0; c < count(cases); ++c) {
      int& best = likeliest[cases[c].step];
      if (allowed[c] && (best == none || cases[c].weight > cases[best].weight)) best = c;
    }
    std::vector<double> doubt(program_.steps);
    for (int c = 0; c < count(cases); ++c) {
      if (!allowed[c] || c == likeliest[cases[c].step]) continue;
      doubt[cases[c].step] += 1e-9 + cases[c].weight + cases[c].strain;
    }
    const auto most = std::ranges::max_element(doubt);
    return *most > 0 ? static_cast<int>(most - doubt.begin()) : none;
  }

  /// Best first, so that the bound falls as far as the work allows. Among equal bounds, which are
  /// mostly infinite, the newest comes first: that dives to a deviation that cannot be served.
  void branch() {
    PolicyBound policy(ambiguity_, program_, adversary_.day(), probe_);
    const std::vector<PolicyBound::Case>& cases = policy.cases();
    std::multimap<double, std::vector<bool>> open{{proof_.bound, std::vector(cases.size(), true)}};
    double closed = -infinity;
    double work = (cold_start_work - 1) * policy.columns();
    std::vector<int> likeliest;
    while (!open.empty() && !settled(open.rbegin()->first) && work < limits_.work &&
           !limits_.stop()) {
      auto node = open.extract(std::prev(open.end()));
      std::vector<bool>& allowed = node.mapped();
      const double bound = std::min(node.key(), policy.solve(allowed));
      work += policy.columns() + 500;  // Even the least program has HiGHS's overhead.
      const int step = choose(policy, allowed, likeliest);
      std::vector<int> choices;
      choices.reserve(likeliest.size());
      for (const int c : likeliest) choices.push_back(cases[c].pattern);
      if (!settled(bound)) consider(choices);
      if (settled(bound) || step == none) {
        closed = std::max(closed, settled(bound) ? bound : found());
        continue;
      }
      std::vector<bool> only = allowed;
      for (int c = 0; c < count(cases); ++c) {
        if (cases[c].step == step) only[c] = c == likeliest[step];
      }
      allowed[likeliest[step]] = false;
      open.emplace(bound, std::move(allowed));
      open.emplace(bound, std::move(only));
    }
    proof_.bound = std::max(closed, open.empty() ? closed : open.rbegin()->first);
  }

  Adversary& adversary_;
  const Ambiguity& ambiguity_;
  const DayProgram& program_;
  const Probe& probe_;
  const ProofLimits& limits_;
  Proof proof_;
};

}  // namespace

Proof prove_worst(Adversary& adversary, const Ambiguity& ambiguity, const DayProgram& program,
                  const Probe& probe, Finding worst, const ProofLimits& limits) {
  Proof proof = Prover(adversary, ambiguity, program, probe, std::move(worst), limits).run();
  proof.bound = std::max(proof.bound, proof.worst.value(probe.radius_dual));
  return proof;
}

}  // namespace firmgrid
