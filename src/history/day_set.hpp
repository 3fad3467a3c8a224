#pragma once

#include <string_view>

#include "case/history.hpp"

namespace firmgrid {

/// Reads a comma-separated list of `7`, `2..73`, `1..365/7` and `2019-01-01..2019-12-31`.
DaySet parse_day_set(std::string_view text, const History& history, const Origin& origin);

}  // namespace firmgrid
