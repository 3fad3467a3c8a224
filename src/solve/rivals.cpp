#include "solve/rivals.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// A neighbour differs by this share of a size or, from nothing, of the peak demand.
constexpr double neighbour_step = 0.1;
/// In peak demands: more than any plan needs of a size that has no max.
constexpr double ample_size = 100;

class Rivals {
 public:
  Rivals(const FirstStage& stage, const Decisions& best) : stage_(stage), best_(best) {}

  void add(Decisions plan) {
    for (int i = 0; i < stage_.decisions(); ++i) plan[i] = stage_.nearest_allowed(i, plan[i]);
    stage_.follow_ties(plan);
    if (plan != best_ && stage_.allows(plan) && std::ranges::count(plans, plan) == 0)
      plans.push_back(std::move(plan));
  }

  void add_moved(int size, double sign) {
    Decisions plan = best_;
    plan[size] +=
        sign * std::max(stage_.units[size], neighbour_step * (plan[size] > 0 ? plan[size] : 1));
    plan[size] = stage_.nearest_allowed(size, plan[size]);
    for (const auto& [power, energy, hours] : stage_.ties) {
      if (size == power) plan[energy] = hours * plan[power];
      if (size == energy) plan[power] = plan[energy] / hours;
    }
    add(std::move(plan));
  }

  void add_scaled(double factor) {
    Decisions plan = best_;
    for (double& size : plan) size *= factor;
    add(std::move(plan));
  }

  std::vector<Decisions> plans;

 private:
  const FirstStage& stage_;
  const Decisions& best_;
};

}  // namespace

std::vector<Decisions> rivals_of(const FirstStage& stage, const Solution& best,
                                 const Decisions& relaxed, int most) {
  Rivals rivals(stage, best.decisions);
  rivals.add(stage.least());
  if (!best.feasible) {
    Decisions ample = stage.least();
    for (int i = 0; i < stage.decisions(); ++i) ample[i] = stage.is_link(i) ? ample[i] : ample_size;
    rivals.add(std::move(ample));
    return rivals.plans;
  }
  if (!relaxed.empty()) rivals.add(relaxed);
  for (const double sign : {-1, 1}) rivals.add_scaled(1 + sign * neighbour_step);
  // What is built comes first.
  for (const bool built : {true, false}) {
    for (int i = 0; i < stage.decisions() && count(rivals.plans) < most; ++i) {
      if (stage.is_link(i) || (best.decisions[i] > stage.range.lower[i]) != built) continue;
      for (const double sign : {-1, 1}) rivals.add_moved(i, sign);
    }
  }
  rivals.plans.resize(std::min(count(rivals.plans), most));
  return rivals.plans;
}

double refuting_cost(double bound) {
  return std::isinf(bound) ? bound : bound - 1e-5 * std::max(std::abs(bound), 1.0);
}

}  // namespace firmgrid
