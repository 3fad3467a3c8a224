// How large a result, journal or checkpoint may be. A long run on a large machine writes large
// ones, so the limits follow the memory; docs/results.md states them.
#pragma once

#include <filesystem>

namespace firmgrid {

/// The machine's, or less under `ulimit -v` or `-d`.
std::size_t usable_memory();

/// A quarter of that.
std::size_t most_saved_bytes();

/// Without reading it.
void check_saved_size(const std::filesystem::path& file);

}  // namespace firmgrid
