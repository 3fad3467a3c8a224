// A comparison of methods, for the terminal and for files.
#pragma once

#include <filesystem>

#include "assess/comparison.hpp"

namespace firmgrid {

std::string comparison_text(const ComparisonTable& table);
std::string comparison_json(const ComparisonTable& table);
void write_comparison(const ComparisonTable& table, const std::filesystem::path& folder);

}  // namespace firmgrid
