#include "input/tables/records.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "input/tables/cells.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {

Records::Records(Table table, std::string_view key_titles, Warnings& warnings)
    : table_(std::move(table)), warnings_(warnings) {
  for (int row = 0; header_ == none && row < std::min(table_.rows(), 1000); ++row) {
    for (int column = 0; table_.filled_cells(row) > 1 && column < table_.width(row); ++column) {
      if (is_one_of(table_.cell(row, column), key_titles)) header_ = row;
    }
  }
  if (header_ == none)
    fail({table_.file, 1}, "no header names a column \"{}\"", split(key_titles, ' ')[0]);
  const int width = table_.filled_width(header_);
  constexpr int most_notes_named = 20;
  int notes = 0;
  for (int row = header_ + 1; row < table_.rows(); ++row) {
    const std::string_view first = table_.cell(row, 0);
    if (table_.blank(row) || first.starts_with('#')) continue;
    const bool note = table_.filled_width(row) == 1 && contains(first, " ");
    if (note || is_one_of(first, "total totals sum")) {
      if (++notes <= most_notes_named)
        warnings.push_back(located(origin(row), "this line is taken as a note, and is not read"));
      continue;
    }
    if (table_.filled_width(row) > width || (!table_.typed && table_.width(row) < width)) {
      fail(origin(row), "this row has {} cells, but the header on line {} has {}",
           table_.width(row), header().line, width);
    }
    if (row == header_ + 1 && first.empty() && table_.filled_cells(row) > 1 &&
        kind_of(table_.cell(row, width - 1)) != CellKind::number)
      fail(origin(row), "this looks like a row of units; put them in the titles, as in \"P (kW)\"");
    rows_.push_back(row);
  }
  if (notes > most_notes_named) {
    warnings.push_back(located(
        {table_.file}, fmt::format("{} more lines are taken as notes", notes - most_notes_named)));
  }
  used_.resize(width);
  decimal_marks_.resize(width);
}

int Records::column(std::string_view titles) {
  for (const std::string_view title : split(titles, ' ')) {
    int found = none;
    for (int column = 0; column < count(used_); ++column) {
      if (folded(table_.cell(header_, column)) != title) continue;
      if (found != none)
        fail(header(), "two columns are named \"{}\"", table_.cell(header_, column));
      found = column;
    }
    if (found == none) continue;
    used_[found] = true;
    return found;
  }
  return none;
}

int Records::required(std::string_view titles, std::string_view meaning) {
  const int found = column(titles);
  if (found == none) fail(header(), "this table needs a column {}", meaning);
  return found;
}

std::optional<double> Records::number(int row, int column) const {
  const std::string_view cell = text(row, column);
  if (cell.empty()) return std::nullopt;
  char& mark = decimal_marks_[column];
  if (mark == 0) mark = find_decimal_mark(table_, rows_, {&column, 1}, 0, warnings_);
  const auto value = parse_localised(cell, mark);
  if (!value || std::abs(*value) > 1e15) {
    fail(origin(row), "\"{:.60}\" in column \"{}\" is not a usable number", cell,
         table_.cell(header_, column));
  }
  return value;
}

double Records::required_number(int row, int column) const {
  const auto value = number(row, column);
  if (!value) fail(origin(row), "the cell in column \"{}\" is empty", text(header_, column));
  return *value;
}

std::vector<std::string> Records::unused_titles() const {
  std::vector<std::string> titles;
  for (int column = 0; column < count(used_); ++column) {
    const auto filled = [&](int row) { return !text(row, column).empty(); };
    if (!used_[column] && !text(header_, column).empty() && std::ranges::any_of(rows_, filled))
      titles.emplace_back(text(header_, column));
  }
  return titles;
}

}  // namespace firmgrid
