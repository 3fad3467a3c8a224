// The cells of a file, whatever its format, before anything is known of their meaning.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/basics.hpp"
#include "base/origin.hpp"

namespace firmgrid {

class Table {
 public:
  Table(std::string name, std::string kind) : file(std::move(name)), format(std::move(kind)) {}

  /// Makes room for a size that is known, which spares the copies of growing.
  void reserve(std::size_t cells, std::size_t text_bytes);
  /// Trims it.
  void add_cell(std::string_view text);
  void end_row(int line);
  /// Refuses so much text for the row that is being added.
  void check_row_bytes(std::size_t bytes) const;

  [[nodiscard]] std::size_t bytes_held() const;
  [[nodiscard]] int rows() const { return count(lines_); }
  [[nodiscard]] int line(int row) const { return lines_[row]; }
  [[nodiscard]] Origin origin(int row) const { return {file, lines_[row]}; }
  [[nodiscard]] int width(int row) const {
    return static_cast<int>(first_cells_[row + 1] - first_cells_[row]);
  }
  /// Up to its last cell that is not empty.
  [[nodiscard]] int filled_width(int row) const;
  [[nodiscard]] int filled_cells(int row) const;
  [[nodiscard]] bool blank(int row) const { return filled_width(row) == 0; }
  /// Empty beyond the end of the row.
  [[nodiscard]] std::string_view cell(int row, int column) const {
    if (column < 0 || column >= width(row)) return {};
    const std::size_t i = first_cells_[row] + column;
    return {text_.data() + cell_starts_[i], cell_starts_[i + 1] - cell_starts_[i]};
  }

  std::string file;
  std::string format;  ///< In words, such as "text separated by commas".
  char separator = 0;
  bool typed = false;      ///< Whether numbers were stored as such, and so have a decimal point.
  bool from_1904 = false;  ///< Whether it is of a workbook that counts its days from then.
  Warnings warnings;

 private:
  [[nodiscard]] Origin next_row() const { return {file, lines_.empty() ? 1 : lines_.back() + 1}; }

  std::vector<char> text_;
  std::vector<std::uint32_t> cell_starts_{0};
  std::vector<std::uint32_t> first_cells_{0};
  std::vector<int> lines_;
};

struct TableChoice {
  std::optional<std::string> sheet;   ///< Else the largest.
  std::optional<std::string> column;  ///< A title known to be there, which marks the header.
};

/// Separated text, JSON, an `.xlsx` workbook, or a zip archive of one of those; told by content.
Table read_table(const std::filesystem::path& file, const Origin& asked_at,
                 const TableChoice& choice = {});
Table parse_table(std::string bytes, const std::string& file, const TableChoice& choice = {});

}  // namespace firmgrid
