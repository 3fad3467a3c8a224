// What a cell holds, and numbers as people write them.
#pragma once

#include <span>

#include "input/tables/table.hpp"

namespace firmgrid {

enum class CellKind { blank, missing, number, date, time_of_day, text };

CellKind kind_of(std::string_view cell);
inline bool is_data(CellKind kind) {
  return kind == CellKind::number || kind == CellKind::date || kind == CellKind::time_of_day;
}
/// "NaN", "n/a", "-" and their kin.
bool marks_missing(std::string_view cell);

/// With this decimal mark, '.' or ','. The other, spaces or apostrophes may group the digits.
std::optional<double> parse_localised(std::string_view cell, char decimal);

/// For a count of time, which groups no digits by commas: a comma in it is its decimal mark.
std::optional<double> parse_time_count(std::string_view cell);

/// The decimal mark of a column: as its cells prove, else as those beside it do, else the `usual`
/// one (0 if there is none). "1,234" proves nothing, and alone it is refused or warned of.
char find_decimal_mark(const Table& table, std::span<const int> rows, std::span<const int> columns,
                       char usual, Warnings& warnings);

}  // namespace firmgrid
