#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

namespace firmgrid {

/// Files that are written beside their places, and moved there only when all are complete. A
/// failure before `commit` leaves earlier files as they were, and no drafts.
class AtomicFiles {
 public:
  AtomicFiles() = default;
  AtomicFiles(const AtomicFiles&) = delete;
  AtomicFiles& operator=(const AtomicFiles&) = delete;
  ~AtomicFiles();

  void write(const std::filesystem::path& file, std::string_view content);
  /// For a `writer` that wants a file name with this `extension`. The draft counts as complete only
  /// if it ends in `ending`, since such a writer may not notice a full disk.
  void write_through(const std::filesystem::path& file, std::string_view extension,
                     std::string_view ending,
                     const std::function<void(const std::filesystem::path&)>& writer);
  /// In the order in which they were written.
  void commit();

 private:
  struct Draft {
    std::filesystem::path path;
    std::filesystem::path target;
  };

  std::filesystem::path start(const std::filesystem::path& file, std::string_view extension);

  std::vector<Draft> drafts_;
};

}  // namespace firmgrid
