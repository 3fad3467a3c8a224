#pragma once

#include <nlohmann/json.hpp>

#include "base/origin.hpp"

namespace firmgrid {

/// Refuses text that nests deeper than a recursive reader could follow.
void check_json_nesting(std::string_view text, const std::string& file);

/// Python's NaN and Infinity are read as null. Keys are sorted.
nlohmann::json parse_json(std::string text, const std::string& file);

}  // namespace firmgrid
