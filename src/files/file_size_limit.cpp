#include "files/file_size_limit.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>

namespace firmgrid {

std::size_t file_size_limit() {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

std::string file_size_note(int error) {
  if (error != EFBIG || file_size_limit() == RLIM_INFINITY) return "";
  return fmt::format(" within the file-size limit of {} bytes (ulimit -f)", file_size_limit());
}

FileSizeSignalBlock::FileSizeSignalBlock() {
  sigemptyset(&signal_);
  sigaddset(&signal_, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &signal_, &earlier_);
}

FileSizeSignalBlock::~FileSizeSignalBlock() {
  const timespec no_wait{};
  while (sigtimedwait(&signal_, nullptr, &no_wait) == SIGXFSZ) {
  }
  pthread_sigmask(SIG_SETMASK, &earlier_, nullptr);
}

int write_whole(int descriptor, std::string_view content) {
  const FileSizeSignalBlock block;
  for (std::size_t done = 0; done < content.size();) {
    const ssize_t written =
        pwrite(descriptor, content.data() + done, content.size() - done, static_cast<off_t>(done));
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) done += written;
  }
  return 0;
}

}  // namespace firmgrid
