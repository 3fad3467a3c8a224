#pragma once

#include "assess/time_order.hpp"

namespace firmgrid {

/// For how long the critical load is served in full after every grid connection fails.
struct Outage {
  double horizon_hours = 0;     ///< No outage is followed for longer.
  std::vector<double> hours;    ///< For one that starts at each step.
  std::vector<double> weights;  ///< Of each start: that of its day.

  // Of the starts.
  [[nodiscard]] double share_surviving(double duration) const;
  [[nodiscard]] double median_hours() const;
};

/// Storage starts from its level in the replay, and charges from any surplus. Generators have fuel
/// and neither ramp nor minimum, and the network sets no limit.
Outage survive_outages(const Study& study, const DayProgram& program, const Sizes& sizes,
                       const Scenarios& days, const TimeOrder& order);

}  // namespace firmgrid
