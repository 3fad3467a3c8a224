#pragma once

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
  void end_row();

  [[nodiscard]] const std::string& content() const { return content_; }

 private:
  std::string content_;
};

}  // namespace firmgrid
