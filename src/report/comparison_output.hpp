// A comparison of methods, for the terminal and for files.
#pragma once

#include "assess/comparison.hpp"
#include "results/result_folder.hpp"

namespace firmgrid {

std::string comparison_text(const ComparisonTable& table);
std::string comparison_json(const ComparisonTable& table);
/// They refer to the table.
ResultFiles comparison_files(const ComparisonTable& table);

}  // namespace firmgrid
