#pragma once

#include <optional>

#include "solve/benders/cut_pool.hpp"
#include "solve/problem.hpp"
#include "solve/workers.hpp"

namespace firmgrid {

/// Some of a problem's days, weighted to stand for all of them.
struct Sample {
  std::vector<int> days;
  std::vector<double> weights;
};

/// What a pass over a sample found out about a point.
struct Pass {
  bool feasible = true;
  double objective = 0;  ///< With a penalty for the days that are not served.
};

/// One day's turn in a pass.
struct DayTask {
  int day = 0;
  const Sizes& point;
  double accuracy = 0;
  DaySolver& solver;
  DayMemory& memory;
};

/// Prices a day, on any thread. It may touch only what belongs to that day.
using Pricer = std::function<DayPrice(const DayTask&)>;

/// What is known of each of a problem's days: its cuts, and its last basis.
class DayBank {
 public:
  /// Whether independent steps may have cuts of their own.
  enum class Cuts { by_step, by_day };

  /// Keeps references. Without a `pricer`, a day's price is its cost.
  DayBank(const Problem& problem, Workers& workers, Pricer pricer = {}, Cuts cuts = Cuts::by_step);

  /// Solves the sample's days at `point`, and keeps their cuts. Empty if `abandon` came true first.
  std::optional<Pass> price(const Sample& sample, const Sizes& point, double accuracy,
                            const std::function<bool()>& abandon);
  /// Lets a day that has not been solved start from the basis of one like it.
  void start_like(int day, int other);

  [[nodiscard]] const DayCuts& cuts(int day) const { return cuts_[day]; }
  [[nodiscard]] std::vector<DayCuts>& all_cuts() { return cuts_; }
  [[nodiscard]] std::vector<DayMemory>& memories() { return memories_; }

 private:
  const Problem& problem_;
  Workers& workers_;
  Pricer pricer_;
  std::vector<DayCuts> cuts_;
  std::vector<DayMemory> memories_;
};

}  // namespace firmgrid
