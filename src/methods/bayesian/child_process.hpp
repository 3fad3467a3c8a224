#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace firmgrid {

inline constexpr int most_answer_bytes = 1 << 20;

struct ChildTerms {
  const std::vector<std::string>& command;
  std::filesystem::path folder;
  double seconds = 0;
  std::function<bool()> stop;
};

struct ChildOutput {
  std::string output;
  std::string
      fault;  ///< Empty if it ended well. Else such as "exited with status 3", with its last words.
};

/// Runs a program without a shell, with `input` as its standard input. When it ends, overstays or
/// is stopped, so does everything that it started.
ChildOutput run_child(const ChildTerms& terms, const std::string& input);

/// The fault of an answer beyond `most_answer_bytes`.
std::string overlong_answer();

/// Another program's text on one line, without control characters.
std::string printable(std::string text);

}  // namespace firmgrid
