#pragma once

#include "assess/sweep_table.hpp"
#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

/// Each point starts from the plan before it, and from its cuts where those still hold.
SweepTable run_sweep(const std::filesystem::path& file, const std::vector<std::string>& variations,
                     const std::vector<std::string>& overrides, const RunOptions& options);

}  // namespace firmgrid
