#pragma once

#include "input/tables/table.hpp"

namespace firmgrid {

/// A table of things, one a row, whose columns are known by their titles.
class Records {
 public:
  /// The header is the first row with one of the space-separated, folded `key_titles`.
  Records(Table table, std::string_view key_titles, Warnings& warnings);

  [[nodiscard]] const std::vector<int>& rows() const { return rows_; }
  [[nodiscard]] Origin origin(int row) const { return table_.origin(row); }
  [[nodiscard]] Origin header() const { return table_.origin(header_); }
  /// The column with one of these folded titles, the earliest of them first; or `none`.
  int column(std::string_view titles);
  /// The same, but refuses its absence, naming the first title.
  int required(std::string_view titles, std::string_view meaning);
  [[nodiscard]] std::string_view text(int row, int column) const {
    return table_.cell(row, column);
  }
  /// Absent if the cell is empty, or there is no such column.
  [[nodiscard]] std::optional<double> number(int row, int column) const;
  [[nodiscard]] double required_number(int row, int column) const;
  /// The titles of the columns that hold anything and were never asked for.
  [[nodiscard]] std::vector<std::string> unused_titles() const;

 private:
  Table table_;
  int header_ = none;
  std::vector<int> rows_;
  std::vector<bool> used_;
  mutable std::vector<char> decimal_marks_;
  Warnings& warnings_;
};

}  // namespace firmgrid
