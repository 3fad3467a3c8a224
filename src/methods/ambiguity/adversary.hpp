#pragma once

#include "methods/ambiguity/ambiguity.hpp"
#include "solve/benders/subproblems.hpp"

namespace firmgrid {

/// A deviation from a day, priced at some sizes.
struct Finding {
  Scenario day;
  DayValue cost_and_cuts;

  [[nodiscard]] bool served() const { return !cost_and_cuts.shortfall; }
  /// Infinite if it is not served.
  [[nodiscard]] double value(double radius_dual) const {
    return cost_and_cuts.cost() - radius_dual * day.distance;
  }
};

/// At which sizes to search, and what a unit of distance costs the adversary.
struct Probe {
  const Sizes& sizes;
  double radius_dual = 0;
  double accuracy = 0;
  DaySolver& solver;
};

struct KnownDeviation {
  Scenario day;
  CutPool cuts;
  CutPool shortfalls;
  bool unserved = false;  ///< At the sizes of some time.
};

/// All that one day's adversary hands from one search to the next.
struct AdversaryMemory {
  std::vector<KnownDeviation> known;
  int searches = 0;
  DayMemory memory;
  std::vector<DayMemory> pattern_memories;
  std::vector<int> last_worst;  ///< By pattern: the last search in which it was some step's worst.
};

/// Looks for the deviation from one day with the greatest cost less the price of its distance, and
/// remembers what it has found.
class Adversary {
 public:
  /// `rough` is for sizes that cannot be a plan, where a weaker cut does no harm.
  enum class Effort { rough, quick, thorough };

  /// Keeps references.
  Adversary(const Ambiguity& ambiguity, const DayProgram& program, const Scenario& day,
            AdversaryMemory& memory);

  /// Whether `search` lists every case, which it can if the steps are independent and their
  /// patterns few. Otherwise it climbs along the duals from several starts, which proves nothing.
  [[nodiscard]] static bool is_exact(const Ambiguity& ambiguity, const DayProgram& program);
  [[nodiscard]] bool is_exact() const { return is_exact(ambiguity_, program_); }
  Finding search(const Probe& probe, Effort effort);
  /// The worst found by climbing from `start`.
  Finding climb(const Probe& probe, Scenario start);
  /// The day itself, unmoved.
  Finding stay(const Probe& probe);

  [[nodiscard]] const Scenario& day() const { return day_; }
  [[nodiscard]] const DayMemory& memory() const { return past_.memory; }

 private:
  Finding list_steps(const Probe& probe, Effort effort);
  void remember(const Finding& finding, const Sizes& sizes);

  const Ambiguity& ambiguity_;
  const DayProgram& program_;
  const Scenario& day_;
  AdversaryMemory& past_;
};

/// The worst pattern at each step, from what each pattern costs there.
class StepMaxima {
 public:
  explicit StepMaxima(int steps) : choices(steps), values(steps, -infinity) {}

  /// Takes `pattern` at the steps where it is the worst so far, and returns those steps.
  std::vector<int> offer(int pattern, const std::vector<double>& step_values);
  [[nodiscard]] double total() const { return std::accumulate(values.begin(), values.end(), 0.0); }

  std::vector<int> choices;
  std::vector<double> values;
};

/// Each step's cost less the price of the distance by which `moved` is from `day` there.
std::vector<double> net_of_distance(std::vector<double> step_costs, const Ambiguity& ambiguity,
                                    const Scenario& day, const Scenario& moved, double price);

}  // namespace firmgrid
