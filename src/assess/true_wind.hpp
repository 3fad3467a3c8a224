// A plan takes a wind farm to give its envelope, which is too much. These take the simulation.
#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

/// The study in which each described farm, at the plan's size, has its simulated output as its
/// profile. It is the same study if it has no such farm.
std::shared_ptr<const Study> with_true_wind(const Outcome& outcome);

std::vector<WakeReport> wake_reports(const Outcome& outcome);

}  // namespace firmgrid
