#include "methods/ambiguity/store_chain.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// Values that differ by less than this share are one slope, rounded in two ways.
constexpr double same_value = 1e-12;
/// As for a day: energy that is short by less is within the solver's tolerances.
constexpr double negligible_energy = 5e-7;

/// Values are discounted to the first step, v[t] = kept^t * p[t], so that they are equal along a
/// run. With a `cost_weight` of 0 this looks for a ray of the dual: choices that cannot be served.
class ValuePaths {
 public:
  ValuePaths(const StoreChain& chain, double cost_weight)
      : chain_(chain), cost_weight_(cost_weight), steps_(count(chain.cases)) {
    for (int step = 0; step <= steps_; ++step) discounts_.push_back(std::pow(chain.kept, step));
    list_values();
    for (int step = 0; step < steps_; ++step) price_step(step);
    from_.assign(steps_, std::vector<int>(values_.size()));
  }

  ChainWorst worst() {
    const Path low(steps_, 0);
    const Path high(steps_, count(values_) - 1);
    if (chain_.wraps) {
      try_starts(low, high);
    } else {
      best_between(low, high);
    }
    ChainWorst result{best_};
    for (int step = 0; step < steps_; ++step)
      result.choices.push_back(choices_[step][best_path_[step]]);
    return result;
  }

 private:
  using Path = std::vector<int>;  ///< By step, an index into the values.

  void list_values() {
    values_ = {-1, 0, 1};
    for (int step = 0; cost_weight_ > 0 && step < steps_; ++step) {
      for (const StepCurve& curve : chain_.cases[step]) {
        for (int i = 1; i < count(curve); ++i) {
          values_.push_back(discounts_[step] * (curve[i].cost - curve[i - 1].cost) /
                            (curve[i].handed - curve[i - 1].handed));
        }
      }
    }
    // A run may pass midnight, in either direction.
    for (int i = count(values_) - 1; chain_.wraps && chain_.kept < 1 && i >= 0; --i) {
      const double value = values_[i];
      values_.insert(values_.end(), {value * discounts_[steps_], value / discounts_[steps_]});
    }
    std::ranges::sort(values_);
    const auto is_same = [](double a, double b) {
      return std::abs(b - a) <= same_value * std::abs(a);
    };
    values_.erase(std::unique(values_.begin(), values_.end(), is_same), values_.end());
  }

  /// As the value rises, a curve's best corner only moves to the right.
  void price_step(int step) {
    std::vector<double>& worths = worths_.emplace_back(values_.size(), -infinity);
    std::vector<int>& choices = choices_.emplace_back(values_.size());
    for (int c = 0; c < count(chain_.cases[step]); ++c) {
      const StepCurve& curve = chain_.cases[step][c];
      for (int v = 0, corner = 0; v < count(values_); ++v) {
        const auto net = [&](int i) {
          return cost_weight_ * curve[i].cost - values_[v] / discounts_[step] * curve[i].handed;
        };
        while (corner + 1 < count(curve) && net(corner + 1) <= net(corner)) ++corner;
        if (net(corner) <= worths[v]) continue;
        worths[v] = net(corner);
        choices[v] = c;
      }
    }
  }

  /// What a full store earns the operator after `step`, if the value then rises.
  [[nodiscard]] double earned(int step, double value, double next) const {
    return next > value ? chain_.room / discounts_[step] * (next - value) : 0;
  }

  /// From the best sums up to the step before, those up to `step`.
  void advance(int step, const Path& low, const Path& high) {
    sums_.swap(before_);
    sums_.resize(values_.size());
    const auto through = [&](int i, int v) {
      return i == none ? -infinity : before_[i] - earned(step - 1, values_[i], values_[v]);
    };
    for (int v = low[step], i = low[step - 1], best = none; v <= high[step]; ++v) {
      for (; i <= std::min(v, high[step - 1]); ++i) {
        if (before_[i] >= through(best, i)) best = i;
      }
      from_[step][v] = best;
    }
    for (int v = high[step], i = high[step - 1], best = none; v >= low[step]; --v) {
      for (; i >= std::max(v, low[step - 1]); --i) {
        if (best == none || before_[i] > before_[best]) best = i;
      }
      if (through(best, v) > through(from_[step][v], v)) from_[step][v] = best;
      sums_[v] = through(from_[step][v], v) + worths_[step][v];
    }
  }

  /// If the day wraps, the two must start at the same value.
  Path best_between(const Path& low, const Path& high) {
    sums_.resize(values_.size());
    for (int v = low[0]; v <= high[0]; ++v) sums_[v] = worths_[0][v];
    for (int step = 1; step < steps_; ++step) advance(step, low, high);
    for (int v = low.back(); chain_.wraps && v <= high.back(); ++v)
      sums_[v] -= earned(steps_ - 1, values_[v], discounts_[steps_] * values_[low[0]]);
    Path path(steps_);
    path.back() = static_cast<int>(
        std::max_element(sums_.begin() + low.back(), sums_.begin() + high.back() + 1) -
        sums_.begin());
    for (int step = steps_ - 1; step > 0; --step) path[step - 1] = from_[step][path[step]];
    if (best_path_.empty() || sums_[path.back()] > best_) {
      best_ = sums_[path.back()];
      best_path_ = path;
    }
    return path;
  }

  /// The sum is supermodular, so the best paths from different starts need not cross: that from the
  /// middle start divides the values between the lower starts and the higher.
  void try_starts(const Path& low, const Path& high) {
    if (low[0] > high[0]) return;
    Path from = low;
    Path to = high;
    from[0] = to[0] = (low[0] + high[0]) / 2;
    Path middle = best_between(from, to);
    --middle[0];
    try_starts(low, middle);
    middle[0] += 2;
    try_starts(middle, high);
  }

  const StoreChain& chain_;
  double cost_weight_;
  int steps_;
  std::vector<double> discounts_;
  std::vector<double> values_;               ///< Ascending.
  std::vector<std::vector<double>> worths_;  ///< By step and value: of its worst case.
  std::vector<std::vector<int>> choices_;
  std::vector<std::vector<int>> from_;
  std::vector<double> sums_;
  std::vector<double> before_;
  double best_ = -infinity;
  Path best_path_;
};

}  // namespace

ChainWorst worst_of_chain(const StoreChain& chain) {
  ChainWorst ray = ValuePaths(chain, 0).worst();
  if (ray.cost > negligible_energy) return {infinity, std::move(ray.choices)};
  return ValuePaths(chain, 1).worst();
}

}  // namespace firmgrid
