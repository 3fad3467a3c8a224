#pragma once

#include <filesystem>

#include "base/file_scope.hpp"
#include "solve/checkpoint.hpp"

namespace firmgrid {

/// `fingerprint` is the case's.
void write_checkpoint(const std::filesystem::path& file, const std::string& fingerprint,
                      const SavedRun& run, const FileScope& scope);
/// Refuses one that is damaged, or of another case.
SavedRun read_checkpoint(const std::filesystem::path& file, const std::string& fingerprint);
/// By its first line.
bool is_checkpoint(const std::filesystem::path& file);
/// By its first bytes, so it may still be damaged.
bool is_checkpoint_of(const std::filesystem::path& file, const std::string& fingerprint);

}  // namespace firmgrid
