// Where the data lies in a table of series, among titles, notes, legends and totals.
#pragma once

#include "input/tables/cells.hpp"

namespace firmgrid {

struct Layout {
  int header_row = none;
  int first_row = 0;                ///< Of the data.
  std::vector<int> rows;            ///< The data, with the blank rows inside it.
  std::vector<std::string> titles;  ///< By column; empty where it has none.
  std::vector<std::string> units;   ///< From a row of units below the titles.
  std::vector<CellKind> kinds;      ///< What each column mostly holds.
  std::vector<int> notes;           ///< The rows above and below that are not blank.
  int usual_width = 0;
  Warnings warnings;

  [[nodiscard]] int columns() const { return count(titles); }
};

/// A row within the data stays there even if it is faulty, to be refused by line when it is read.
/// Whatever looks like data and is left out is warned of.
Layout find_layout(const Table& table, const std::optional<std::string>& known_title);

/// Refuses a row whose cells cannot be matched to the titles.
void check_widths(const Table& table, const Layout& layout);

}  // namespace firmgrid
