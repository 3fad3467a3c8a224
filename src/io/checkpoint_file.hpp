#pragma once

#include <filesystem>

#include "solve/checkpoint.hpp"

namespace firmgrid {

/// `fingerprint` is the case's.
void write_checkpoint(const std::filesystem::path& file, const std::string& fingerprint,
                      const SavedRun& run);
/// Refuses one that is damaged, or of another case.
SavedRun read_checkpoint(const std::filesystem::path& file, const std::string& fingerprint);
/// By its first line.
bool is_checkpoint(const std::filesystem::path& file);

}  // namespace firmgrid
