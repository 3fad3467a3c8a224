// Runs days one after another, as an operator would: storage carries over, and each stretch is
// planned with only a limited look ahead. All in the case's units.
#pragma once

#include "assess/store_guide.hpp"
#include "history/scenarios.hpp"
#include "operation/energies.hpp"

namespace firmgrid {

struct TimeOrder {
  // By step, of one day after another.
  std::vector<double> demand;
  std::vector<double> shed;
  std::vector<double> costs;
  std::vector<std::vector<double>> levels;  ///< At the start of the step, for each storage.
  std::vector<Energies> energies;           ///< By day.

  double step_hours = 1;
  int gaps = 0;               ///< Places at which the days are not consecutive.
  double operating_cost = 0;  ///< This and the next two are for a year, by the days' weights.
  double unserved = 0;
  double dumped = 0;  ///< What minimum loads gave, but nobody could take.
  double hours_short = 0;
  double violated_hours = 0;  ///< In stretches in which no dispatch kept every limit.
  double longest_shortage_hours = 0;
  int longest_shortage_start = none;
};

/// Whether the losses of the AC power flow, if the case has one, are added to the load and the
/// stretch run again.
enum class Losses { ignored, dispatched };

/// A generator below its minimum load is switched on or off, whichever is cheaper, from the
/// earliest step onward. That is a heuristic.
///
/// A guided store starts at its guide's level. If it ends much lower, the days are run again from
/// there, so that they do not live on energy that nobody put in.
TimeOrder replay_in_order(const Study& study, const Scale& scale, const Sizes& sizes,
                          const Scenarios& days, Losses losses = Losses::ignored,
                          const StoreGuide& guide = {});

}  // namespace firmgrid
