// The words of the small part of MATLAB in which MATPOWER cases are written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace firmgrid::matlab {

struct Token {
  enum class Kind { number, name, text, symbol };
  Kind kind = Kind::symbol;
  std::string_view spelling;  ///< Points into the source.
  int line = 0;
  bool after_space = false;  ///< Between brackets, `1 -2` is two cells and `1 - 2` is one.

  [[nodiscard]] bool is(std::string_view word) const {
    return kind != Kind::text && spelling == word;
  }
};

using Statement = std::vector<Token>;

/// Drops comments and continuations. A line end between brackets becomes `;`.
std::vector<Statement> split_statements(std::string_view source, const std::string& file);

}  // namespace firmgrid::matlab
