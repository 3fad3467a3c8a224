// What a plan minimises, and the limits that it works under.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "base/basics.hpp"
#include "base/origin.hpp"

namespace firmgrid {

/// A case may ask for the first three. The last takes any plan that keeps the limits.
enum class Objective { total, operation, investment, nothing };

inline constexpr std::array<std::string_view, 3> objective_names{"total", "operation",
                                                                 "investment"};

enum class LimitName {
  budget,
  operating_cost,
  stress_shed,
  unserved_share,
  renewable_share,
  emissions
};

/// Their keys in `[limits]`, in the same order.
inline constexpr std::array<std::string_view, 6> limit_names{
    "budget", "operating_cost", "stress_shed", "unserved_share", "renewable_share", "emissions"};

/// The limits on sums of the dispatch, rather than on its cost.
inline constexpr std::array quota_names{LimitName::unserved_share, LimitName::renewable_share,
                                        LimitName::emissions};

struct PlanLimit {
  double value = infinity;  ///< Infinite if the case sets none.
  Origin origin;

  [[nodiscard]] bool is_set() const { return std::isfinite(value); }
};

class PlanLimits {
 public:
  PlanLimit& operator[](LimitName name) { return limits_.at(static_cast<std::size_t>(name)); }
  const PlanLimit& operator[](LimitName name) const {
    return limits_.at(static_cast<std::size_t>(name));
  }

  /// Whether any is set that only running the days can check.
  [[nodiscard]] bool bear_on_operation() const {
    return std::any_of(limits_.begin() + 1, limits_.end(),
                       [](const PlanLimit& limit) { return limit.is_set(); });
  }

  bool each_day = false;  ///< Whether the quotas hold on every day, rather than over the year.

 private:
  std::array<PlanLimit, limit_names.size()> limits_;
};

}  // namespace firmgrid
