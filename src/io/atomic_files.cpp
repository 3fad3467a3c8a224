#include "io/atomic_files.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace firmgrid {
namespace {

namespace fs = std::filesystem;
using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

[[noreturn]] void fail_to_write(const fs::path& file, int error) {
  throw std::system_error(error, std::generic_category(), "cannot write " + file.string());
}

/// On the disk before it is renamed, or a power cut could leave an empty file in its place.
bool flush(const File& file) {
  return std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0;
}

/// A run that was killed leaves its drafts. A live one, perhaps on another machine, has newer ones.
void remove_stale_drafts(const fs::path& folder) {
  std::error_code ignored;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    if (entry.path().filename().string().starts_with(".firmgrid-") &&
        entry.path().extension() == ".draft" &&
        entry.last_write_time(ignored) < fs::file_time_type::clock::now() - std::chrono::hours(1))
      fs::remove(entry.path(), ignored);
  }
}

}  // namespace

AtomicFiles::~AtomicFiles() {
  std::error_code ignored;
  for (const Draft& draft : drafts_) fs::remove(draft.path, ignored);
}

fs::path AtomicFiles::start(const fs::path& file, std::string_view extension) {
  static std::atomic<int> serial = 0;
  std::error_code error;
  if (fs::is_directory(file, error)) fail_to_write(file, EISDIR);
  if (fs::is_other(file, error)) fail_to_write(file, ENOTSUP);  // A device must not be replaced.
  error.clear();
  if (file.has_parent_path()) fs::create_directories(file.parent_path(), error);
  if (error) fail_to_write(file, error.value());
  if (drafts_.empty()) remove_stale_drafts(file.parent_path());
  const std::string name = fmt::format(".firmgrid-{}-{}{}", getpid(), serial++, extension);
  return drafts_.emplace_back(Draft{file.parent_path() / name, file}).path;
}

void AtomicFiles::write(const fs::path& file, std::string_view content) {
  const File draft(std::fopen(start(file, ".draft").c_str(), "wb"), std::fclose);
  if (!draft || std::fwrite(content.data(), 1, content.size(), draft.get()) != content.size() ||
      !flush(draft)) {
    fail_to_write(file, errno);
  }
}

void AtomicFiles::write_through(const fs::path& file, std::string_view extension,
                                std::string_view ending,
                                const std::function<void(const fs::path&)>& writer) {
  const fs::path path = start(file, extension);
  const File draft(std::fopen(path.c_str(), "w+b"), std::fclose);
  if (!draft) fail_to_write(file, errno);
  writer(path);
  std::string tail(ending.size(), '\0');
  if (!flush(draft) || std::fseek(draft.get(), -static_cast<long>(tail.size()), SEEK_END) != 0 ||
      std::fread(tail.data(), 1, tail.size(), draft.get()) != tail.size() || tail != ending) {
    fail_to_write(file, EIO);
  }
}

void AtomicFiles::commit() {
  for (const Draft& draft : drafts_) {
    if (std::rename(draft.path.c_str(), draft.target.c_str()) != 0)
      fail_to_write(draft.target, errno);
  }
  drafts_.clear();
}

}  // namespace firmgrid
