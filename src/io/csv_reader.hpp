#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "case/origin.hpp"

namespace firmgrid {

struct CsvRow {
  int line = 0;
  std::vector<std::string> cells;  ///< Unquoted and trimmed.

  [[nodiscard]] bool blank() const;
};

/// The rows of a table separated by commas, semicolons or tabs, without the blank ones at its two
/// ends. Blank rows between others are kept: in a series they may stand for a missing value.
std::vector<CsvRow> read_csv(const std::filesystem::path& file, const Origin& asked_at);

}  // namespace firmgrid
