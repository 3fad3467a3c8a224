#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace firmgrid {

/// Builds a CSV table, cell by cell.
class CsvWriter {
 public:
  /// Text that a spreadsheet would run as a formula gets a leading apostrophe.
  CsvWriter& operator<<(std::string_view text);
  /// To ten significant digits.
  CsvWriter& operator<<(double number);
  CsvWriter& texts(std::initializer_list<std::string_view> cells);
  void end_row();

  [[nodiscard]] const std::string& content() const { return content_; }

 private:
  std::string content_;
};

}  // namespace firmgrid
