#include "methods/bayesian/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <system_error>
#include <thread>

#include "base/text.hpp"
#include "files/file_size_limit.hpp"

namespace firmgrid {
namespace {

constexpr off_t most_chatter = 1 << 28;
constexpr off_t last_words = 400;

/// A file in memory. Unlike a pipe it never fills, and never raises SIGPIPE.
class MemoryFile {
 public:
  MemoryFile() : descriptor(memfd_create("firmgrid", MFD_CLOEXEC)) {
    if (descriptor < 0)
      throw std::system_error(errno, std::generic_category(), "cannot make a file in memory");
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor); }

  [[nodiscard]] off_t size() const {
    struct stat status {};
    return fstat(descriptor, &status) == 0 ? status.st_size : 0;
  }
  [[nodiscard]] std::string tail(off_t most) const {
    std::string text(std::min(size(), most), '\0');
    text.resize(std::max<ssize_t>(
        pread(descriptor, text.data(), text.size(), size() - static_cast<off_t>(text.size())), 0));
    return text;
  }

  int descriptor;
};

/// In a process group of its own. Returns an error number.
int spawn(const ChildTerms& terms, const std::array<MemoryFile, 3>& streams, pid_t& child) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream)
    posix_spawn_file_actions_adddup2(&actions, streams.at(stream).descriptor, stream);
  if (!terms.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, terms.folder.c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  // The command ignores this signal, which a program would inherit.
  sigset_t usual;
  sigemptyset(&usual);
  sigaddset(&usual, SIGXFSZ);
  posix_spawnattr_setsigdefault(&attributes, &usual);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  std::vector<std::string> words = terms.command;
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  const int error =
      posix_spawnp(&child, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/// Returns why it must be killed, or nothing once it has ended. It is not reaped, so that its
/// group's number cannot pass to another process.
std::string await(pid_t child, const ChildTerms& terms, const std::array<MemoryFile, 3>& streams) {
  using namespace std::chrono;
  const auto start = steady_clock::now();
  while (true) {
    siginfo_t state{};
    const bool ended = waitid(P_PID, child, &state, WEXITED | WNOHANG | WNOWAIT) == 0
                           ? state.si_pid != 0
                           : errno != EINTR;
    if (streams[1].size() > most_answer_bytes) return overlong_answer();
    if (streams[2].size() > most_chatter)
      return fmt::format("printed more than the limit of {} MB on standard error",
                         most_chatter >> 20);
    if (ended) return "";
    const double waited = duration<double>(steady_clock::now() - start).count();
    if (waited > terms.seconds)
      return fmt::format("gave no answer within method.command_time_limit, {:g} s", terms.seconds);
    if (terms.stop()) return "was stopped";
    std::this_thread::sleep_for(duration<double>(std::clamp(waited / 20, 2e-4, 0.05)));
  }
}

}  // namespace

ChildOutput run_child(const ChildTerms& terms, const std::string& input) {
  const std::array<MemoryFile, 3> streams;
  if (const int error = write_whole(streams[0].descriptor, input); error != 0) {
    return {.fault = fmt::format("could not be given its input{}: {}", file_size_note(error),
                                 std::strerror(error))};
  }
  pid_t child = 0;
  if (const int error = spawn(terms, streams, child); error != 0)
    return {.fault = fmt::format("could not be started: {}", std::strerror(error))};
  std::string fault = await(child, terms, streams);
  kill(-child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (fault.empty() && WIFSIGNALED(status))
    fault =
        fmt::format("was killed by signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
  if (fault.empty() && WEXITSTATUS(status) != 0)
    fault = fmt::format("exited with status {}", WEXITSTATUS(status));
  if (const std::string words = printable(streams[2].tail(last_words));
      !fault.empty() && !words.empty())
    fault += "; it last said: " + words;
  return {streams[1].tail(most_answer_bytes), fault};
}

std::string overlong_answer() {
  return fmt::format("printed far more than an answer, whose limit is {} MB",
                     most_answer_bytes >> 20);
}

std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return terminal_text(trim(text));
}

}  // namespace firmgrid
