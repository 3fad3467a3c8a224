// The limits on a case as a whole.
#pragma once

#include <string>
#include <string_view>

#include "case/study.hpp"

namespace firmgrid {

/// Refuses a case too large to parse: a value then takes 100 bytes, and a key or table up to 300,
/// however short its text.
void check_case_size(std::string_view text, const std::string& file);

/// Refuses assets, steps and days that are each within their limits, but too many together.
void check_study_size(const Study& study);

}  // namespace firmgrid
