#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

#include "files/drafts.hpp"

namespace firmgrid {

/// Files that are written beside their places, and moved there only when all are complete. A
/// failure leaves earlier files as they were, and no drafts.
class AtomicFiles {
 public:
  /// Refuses to write what the scope does not allow.
  explicit AtomicFiles(FileScope scope) : scope_(std::move(scope)) {}

  void write(const std::filesystem::path& file, std::string_view content);
  /// For a `writer` that wants a file name with this `extension`. The draft counts as complete only
  /// if it ends in `ending`, since such a writer may not notice a full disk.
  void write_through(const std::filesystem::path& file, std::string_view extension,
                     std::string_view ending,
                     const std::function<void(const std::filesystem::path&)>& writer);
  /// In the order in which they were written. The `earlier` files all go, in their order, before
  /// the first new one comes, so that not even a kill leaves some of each.
  void commit(const std::vector<std::filesystem::path>& earlier = {});

 private:
  const Draft& start(const std::filesystem::path& file, std::string_view extension);

  FileScope scope_;
  std::deque<Draft> drafts_;
  std::vector<std::filesystem::path> targets_;
};

}  // namespace firmgrid
