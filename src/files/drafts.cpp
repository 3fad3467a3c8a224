#include "files/drafts.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <charconv>
#include <csignal>
#include <ctime>
#include <system_error>

#include "base/text.hpp"
#include "files/file_guard.hpp"

namespace firmgrid {
namespace {

constexpr std::string_view draft_prefix = ".firmgrid-";
/// No draft waits this long for its place, so by then its process number may be another's.
constexpr std::time_t longest_draft_seconds = 3600;

/// The process that is named in ".firmgrid-PROCESS-SERIAL.draft" or ".mps"; 0 for any other name.
pid_t writer_of_draft(const std::filesystem::path& file) {
  const std::string stem = file.stem().string();
  std::string_view rest = stem;
  if ((file.extension() != ".draft" && file.extension() != ".mps") ||
      !take_prefix(rest, draft_prefix))
    return 0;
  const std::vector<std::string_view> numbers = split(rest, '-');
  const auto is_number = [](std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, is_digit);
  };
  pid_t writer = 0;
  if (numbers.size() == 2 && std::ranges::all_of(numbers, is_number))
    std::from_chars(numbers[0].data(), numbers[0].data() + numbers[0].size(), writer);
  return writer;
}

/// The lock speaks for runs on other machines too. Version 0.1.0 takes none, and some file systems
/// have none, so the process and the age count as well.
bool is_stale_draft(int descriptor, pid_t writer) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return false;
  const bool unlocked = flock(descriptor, LOCK_SH | LOCK_NB) == 0;
  if (!unlocked && errno == EWOULDBLOCK) return false;
  // In a container, every run may have the same number.
  const bool ended = writer == getpid() || (kill(writer, 0) != 0 && errno == ESRCH);
  return (unlocked && ended) || std::time(nullptr) - status.st_mtime > longest_draft_seconds;
}

}  // namespace

Draft::Draft(const std::filesystem::path& folder, std::string_view extension) {
  static std::atomic<int> serial = 0;
  while (true) {
    path_ = folder / fmt::format("{}{}-{}{}", draft_prefix, getpid(), serial++, extension);
    // Never through a link, or into a file, that is there already.
    descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) throw std::system_error(errno, std::generic_category());
    if (descriptor_ < 0) continue;
    // Another run may have taken it for stale before it was locked.
    const bool taken = flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (!taken && access(path_.c_str(), F_OK) == 0) return;
    close(descriptor_);
  }
}

Draft::~Draft() {
  close(descriptor_);
  unlink(path_.c_str());
}

void remove_stale_drafts(const std::filesystem::path& folder, const FileScope& scope) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::filesystem::path& file = entry.path();
    const pid_t writer = writer_of_draft(file);
    if (writer == 0 || find_kept(scope, file) != nullptr) continue;
    const int descriptor = open(file.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) continue;
    if (is_stale_draft(descriptor, writer)) unlink(file.c_str());
    close(descriptor);
  }
}

}  // namespace firmgrid
