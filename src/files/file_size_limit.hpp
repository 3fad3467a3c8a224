// The limit that `ulimit -f` sets.
#pragma once

#include <csignal>
#include <cstddef>
#include <string>

namespace firmgrid {

/// The most bytes that this process may write to a file.
std::size_t file_size_limit();

/// Words to put before the text of an error number: the limit, if that is the cause.
std::string file_size_note(int error);

/// While it lives, this thread's writes past the limit fail with EFBIG instead of killing the
/// process. How the rest of a program that uses the library takes the signal is left alone.
class FileSizeSignalBlock {
 public:
  FileSizeSignalBlock();
  FileSizeSignalBlock(const FileSizeSignalBlock&) = delete;
  FileSizeSignalBlock& operator=(const FileSizeSignalBlock&) = delete;
  ~FileSizeSignalBlock();

 private:
  sigset_t signal_{};
  sigset_t earlier_{};
};

/// All of `content`, from the start of the file. Returns an error number.
int write_whole(int descriptor, std::string_view content);

}  // namespace firmgrid
