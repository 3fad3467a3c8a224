// What a table's cells do not say about themselves. The case may say it, or the provider be known.
#pragma once

#include <optional>

#include "history/clock.hpp"

namespace firmgrid {

enum class StampMark { start, end, middle };
enum class DateOrder { day_first, month_first, year_first };

struct Conventions {
  std::optional<Zone> zone;  ///< Of stamps without an offset.
  std::optional<StampMark> mark;
  std::optional<DateOrder> date_order;
  char decimal = 0;
  bool typical_year = false;
  bool sampled = false;  ///< Whether a stamp is a moment within its interval, such as 00:10.
};

}  // namespace firmgrid
