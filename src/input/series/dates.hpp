// The meaning of a column of dates, which only the whole column settles.
#pragma once

#include "input/series/conventions.hpp"
#include "input/tables/stamp_spelling.hpp"
#include "input/tables/table.hpp"

namespace firmgrid {

/// One for each run of rows with the same date.
struct WrittenDate {
  DateForm form = DateForm::settled;
  std::array<int, 3> numbers{};
  bool dotted = false;
  int row = 0;
  int rows = 1;
};

struct Dates {
  std::vector<std::chrono::local_days> days;
  std::optional<DateOrder> order;  ///< If the spelling left it open.
  bool typical_year = false;       ///< Then all its days have been moved into one year.
};

/// Refuses dates that could as well be read in another order. `column` is for messages.
Dates settle_dates(const std::vector<WrittenDate>& written, const Conventions& conventions,
                   const Table& table, int column);

}  // namespace firmgrid
