#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace firmgrid {

/// A file that a run must leave as it is.
struct KeptFile {
  std::filesystem::path path;  ///< Absolute, as the current folder may change.
  const char* role = "an input";
  /// The new `result.json` holds all that was read from this file, and so may take its place.
  bool carried_into_result = false;

  bool operator==(const KeptFile&) const = default;
};

/// What a run may write.
struct FileScope {
  std::vector<KeptFile> kept;
  /// If given, no program is run, and only this folder is written to; if empty, none.
  std::optional<std::filesystem::path> confined_to;
};

}  // namespace firmgrid
