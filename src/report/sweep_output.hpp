// A sweep's one table, for the terminal and for files.
#pragma once

#include <filesystem>

#include "assess/sweep_table.hpp"

namespace firmgrid {

std::string sweep_text(const SweepTable& table);
std::string sweep_json(const SweepTable& table);
void write_sweep(const SweepTable& table, const std::filesystem::path& folder);

}  // namespace firmgrid
