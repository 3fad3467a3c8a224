// Solves the AC power flow of a dispatch, step by step. The reference buses supply the losses.
#pragma once

#include <algorithm>

#include "assess/replay.hpp"

namespace firmgrid {

struct Dispatcher;

struct AcStep {
  bool converged = false;
  double v_min = 1;
  double v_max = 1;
  int v_min_bus = 0;
  int v_max_bus = 0;
  double loading = 0;  ///< The highest, as a share of the rating with reinforcement.
  int loaded_line = none;
  double loss = 0;
  double served = 0;
  double uncovered = 0;  ///< Of the loss, what neither the allowance nor spare supply makes up.
  bool low_voltage = false;
  bool high_voltage = false;
  bool overloaded = false;
  double weight = 1;  ///< Of its day.

  [[nodiscard]] bool out_of_limits() const { return low_voltage || high_voltage || overloaded; }
};

/// Over the steps that converged.
struct BusVoltages {
  double lowest = infinity;
  double highest = -infinity;
  double sum = 0;
};

struct AcCheck {
  std::vector<AcStep> steps;  ///< Of one day after another.
  std::vector<BusVoltages> buses;
  std::vector<double> peak_flows;  ///< Apparent power, by line.
  std::vector<double> ratings;     ///< With reinforcement.
  double step_hours = 1;
  double seconds = 0;

  template <class Predicate>
  [[nodiscard]] double hours(Predicate counts) const {
    return step_hours * static_cast<double>(std::ranges::count_if(steps, counts));
  }
  [[nodiscard]] double hours_unsolved() const {
    return hours([](const AcStep& step) { return !step.converged; });
  }
  [[nodiscard]] double hours_out_of_limits() const { return hours(&AcStep::out_of_limits); }
  [[nodiscard]] double hours_uncovered() const {
    return hours([](const AcStep& step) { return step.uncovered > 0; });
  }
  [[nodiscard]] bool is_clean() const {
    return hours_unsolved() + hours_out_of_limits() + hours_uncovered() == 0;
  }
  /// Of the energy served.
  [[nodiscard]] double loss_share() const;
  [[nodiscard]] double losses_a_year() const;
  /// The converged step with the greatest `measure`; `none` if there is none.
  [[nodiscard]] int worst(double (*measure)(const AcStep&)) const;
};

AcCheck check_ac(Dispatcher& dispatcher, const Sizes& sizes, const std::vector<DayRun>& runs);

/// The study with margins wider by what the check found. Absent if no margin would help.
std::optional<Study> tightened(const Study& study, const AcCheck& check);

}  // namespace firmgrid
