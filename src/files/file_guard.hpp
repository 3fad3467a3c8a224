// Keeps a run from writing over its own inputs, or outside its folder.
#pragma once

#include "base/file_scope.hpp"

namespace firmgrid {

/// Absolute and without links, "." or "..". It need not exist.
std::filesystem::path resolved(const std::filesystem::path& path);

/// As it is spelt, unless it goes back out of a missing folder. "new/../a.csv" does not exist, yet
/// is "a.csv" as soon as the folder is made.
std::filesystem::path without_detour(const std::filesystem::path& path);

/// By any spelling, symbolic link or hard link. Neither need exist.
bool same_file(const std::filesystem::path& one, const std::filesystem::path& other);

void keep(FileScope& scope, const std::filesystem::path& file, const char* role,
          bool carried_into_result = false);

/// Null if the run may replace or remove the file.
const KeptFile* find_kept(const FileScope& scope, const std::filesystem::path& file);

/// Refuses a file that is kept, or is outside the confinement. `what` would be written there.
void check_writable(const FileScope& scope, const std::filesystem::path& file, const char* what);

/// While it lives, and is this thread's newest, it notes every file that the thread reads. So no
/// reader can forget to report one.
class InputLog {
 public:
  InputLog();
  InputLog(const InputLog&) = delete;
  InputLog& operator=(const InputLog&) = delete;
  ~InputLog();

  static void note(const std::filesystem::path& file);
  [[nodiscard]] const FileScope& scope() const { return scope_; }

 private:
  InputLog* outer_;
  FileScope scope_;
};

}  // namespace firmgrid
