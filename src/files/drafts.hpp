// The hidden files in which results are written before they take their places.
#pragma once

#include <string_view>

#include "base/file_scope.hpp"

namespace firmgrid {

/// A new, empty file. It is locked, as the sign that its run is alive, and is removed with this
/// object unless it has been renamed.
class Draft {
 public:
  /// Throws `std::system_error`.
  Draft(const std::filesystem::path& folder, std::string_view extension);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
};

/// Those that killed runs left, unless the scope keeps them.
void remove_stale_drafts(const std::filesystem::path& folder, const FileScope& scope);

}  // namespace firmgrid
