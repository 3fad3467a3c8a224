#pragma once

#include "case/history.hpp"

namespace firmgrid {

/// Days with a larger `unseen_share` than this are too few of the seasons to speak for the year.
inline constexpr double most_of_the_year = 0.5;

/// The share of the year that lies more than a week from each of these days, in whichever year. A
/// history without stamps is taken as consecutive days.
double unseen_share(const History& history, const DaySet& days);

}  // namespace firmgrid
