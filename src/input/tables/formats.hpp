// The formats that a table comes in.
#pragma once

#include "input/tables/archive.hpp"
#include "input/tables/table.hpp"

namespace firmgrid {

/// The separator is whichever makes the most numbers and time stamps.
Table parse_separated(std::string_view text, const std::string& file,
                      const std::optional<std::string>& known_title);

/// The document's largest table, below its other values, which become rows of notes.
Table parse_json_table(std::string text, const std::string& file);

bool is_workbook(const Archive& archive);
/// Dates become ISO 8601 text, and formulas their saved values.
Table parse_workbook(const Archive& archive, const std::optional<std::string>& sheet);

}  // namespace firmgrid
