#include "files/atomic_files.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "files/file_guard.hpp"
#include "files/file_size_limit.hpp"

namespace firmgrid {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_write(const fs::path& file, int error) {
  throw std::system_error(error, std::generic_category(),
                          "cannot write " + file.string() + file_size_note(error));
}

/// On the disk before it is renamed, or a power cut could leave an empty file in its place.
void flush_draft(const Draft& draft, const fs::path& file) {
  if (fsync(draft.descriptor()) != 0) fail_to_write(file, errno);
}

const Draft& add_draft(std::deque<Draft>& drafts, const fs::path& file,
                       std::string_view extension) {
  try {
    return drafts.emplace_back(resolved(file.parent_path()), extension);
  } catch (const std::system_error& error) {
    fail_to_write(file, error.code().value());
  }
}

}  // namespace

const Draft& AtomicFiles::start(const fs::path& file, std::string_view extension) {
  check_writable(scope_, file, "the output");
  const fs::path target = without_detour(file);
  const fs::path folder = resolved(target.parent_path());
  std::error_code error;
  if (fs::is_directory(target, error)) fail_to_write(file, EISDIR);
  if (fs::is_other(target, error)) fail_to_write(file, ENOTSUP);  // A device must not be replaced.
  error.clear();
  fs::create_directories(folder, error);
  if (error) fail_to_write(file, error.value());
  if (targets_.empty() || targets_.back().parent_path() != target.parent_path())
    remove_stale_drafts(folder, scope_);
  targets_.push_back(target);
  return add_draft(drafts_, target, extension);
}

void AtomicFiles::write(const fs::path& file, std::string_view content) {
  const Draft& draft = start(file, ".draft");
  if (const int error = write_whole(draft.descriptor(), content); error != 0)
    fail_to_write(file, error);
  flush_draft(draft, file);
}

void AtomicFiles::write_through(const fs::path& file, std::string_view extension,
                                std::string_view ending,
                                const std::function<void(const fs::path&)>& writer) {
  const Draft& draft = start(file, extension);
  const FileSizeSignalBlock block;
  writer(draft.path());
  flush_draft(draft, file);
  const std::size_t size = fs::file_size(draft.path());
  std::string tail(ending.size(), '\0');
  if (size < tail.size() ||
      pread(draft.descriptor(), tail.data(), tail.size(), size - tail.size()) < 0 || tail != ending)
    fail_to_write(file, size >= file_size_limit() ? EFBIG : EIO);
}

void AtomicFiles::commit(const std::vector<fs::path>& earlier) {
  std::deque<Draft> set_aside;
  std::vector<std::pair<fs::path, fs::path>> moves;
  for (const fs::path& file : earlier) {
    check_writable(scope_, file, "the output");
    moves.emplace_back(file, add_draft(set_aside, file, ".draft").path());
  }
  for (std::size_t i = 0; i < drafts_.size(); ++i)
    moves.emplace_back(drafts_[i].path(), targets_[i]);
  for (std::size_t done = 0; done < moves.size(); ++done) {
    const auto& [from, to] = moves[done];
    if (std::rename(from.c_str(), to.c_str()) == 0) continue;
    const int error = errno;
    for (std::size_t i = done; i-- > 0;)
      std::rename(moves[i].second.c_str(), moves[i].first.c_str());
    fail_to_write(done < earlier.size() ? from : to, error);
  }
  drafts_.clear();
  targets_.clear();
}

}  // namespace firmgrid
