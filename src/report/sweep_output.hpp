// A sweep's one table, for the terminal and for files.
#pragma once

#include "assess/sweep_table.hpp"
#include "results/result_folder.hpp"

namespace firmgrid {

std::string sweep_text(const SweepTable& table);
std::string sweep_json(const SweepTable& table);
/// They refer to the table.
ResultFiles sweep_files(const SweepTable& table);

}  // namespace firmgrid
