#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "base/basics.hpp"
#include "base/origin.hpp"

namespace firmgrid {

struct Series {
  std::string name;
  std::vector<double> values;  ///< One a step, from the first step of day 1.
  double up = 0;               ///< How far it may rise, as a share of its value.
  double down = 0;
  Origin origin;
  Origin lowest;               ///< Where its least value was read, for errors about signs.
  bool only_a_source = false;  ///< Other series were derived from it, and stand in for it.
  int filled = 0;              ///< How many missing values of the source were made up.
  std::string unit;            ///< Of the source, if it is known and the case left it as it is.
  bool solar = false;          ///< Whether it is known to be sunshine.
  std::optional<double> wind_height;  ///< In metres, if it is wind that the case left as it is.
  double metres_a_second = 1;         ///< What its `unit` is, if that is a speed.
  bool each_bus = false;              ///< Whether it deviates on its own at each bus.
  int copy_of = none;                 ///< If it is one bus's copy of such a series.
};

/// The series on one clock, cut into periods ("days"), which are indexed from 0 in the code.
struct History {
  std::chrono::seconds step{3600};
  int steps = 24;  ///< In one day.
  int days = 1;
  int generated = 0;  ///< How many of those, the last, are not real.
  /// When the first day starts, on a clock `utc_offset` ahead of UTC. Absent without time stamps.
  std::optional<std::chrono::local_seconds> start;
  std::optional<std::chrono::seconds> utc_offset;
  std::vector<Series> series;
  /// By day, in proportion to how much of the year it stands for. Empty if all count alike.
  std::vector<double> weights;

  [[nodiscard]] double weight_of(int day) const { return weights.empty() ? 1 : weights[day]; }
  [[nodiscard]] bool is_generated(int day) const { return day >= days - generated; }
  [[nodiscard]] double step_hours() const { return static_cast<double>(step.count()) / 3600; }
  [[nodiscard]] double period_hours() const { return steps * step_hours(); }
  [[nodiscard]] double days_per_year() const { return hours_per_year / period_hours(); }
};

/// Days by index, ascending.
using DaySet = std::vector<int>;

}  // namespace firmgrid
