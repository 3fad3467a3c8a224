// Missing values.
#pragma once

#include <span>

#include "history/raw_series.hpp"

namespace firmgrid {

enum class FillRule { interpolate, previous_day, constant };

struct Fill {
  FillRule rule = FillRule::interpolate;
  double constant = 0;
};

/// Drops the missing values at both ends.
void trim_gaps(RawSeries& raw);
/// Makes up the missing values, and lists them in `gaps`. Without a `fill` it only makes the values
/// safe to compute with: `align` refuses a gap in the days that it uses.
void fill_gaps(RawSeries& raw, const std::optional<Fill>& fill, std::chrono::seconds case_step);
/// "line 7 (2019-03-01T05:00), lines 9 to 12 (from ...) and 3 more runs".
std::string gaps_in_words(const RawSeries& raw, std::span<const int> gaps);
std::vector<int> missing_in(const std::vector<double>& values);

}  // namespace firmgrid
