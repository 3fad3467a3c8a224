// The words of the small part of MATLAB in which MATPOWER cases are written.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace firmgrid::matlab {

// What one script may ask for; docs/network-files.md states it. MATPOWER's largest case, of 82,000
// buses, needs about half of the first and a tenth of the last.
inline constexpr int most_tokens = 10'000'000;
inline constexpr int most_statements = 100'000;
inline constexpr std::size_t longest_name = 200;
inline constexpr std::int64_t most_computed_numbers = 50'000'000;

struct Token {
  enum class Kind : std::uint8_t { number, name, text, symbol };
  std::string_view spelling;  ///< Points into the source.
  int line = 0;
  Kind kind = Kind::symbol;
  bool after_space = false;  ///< Between brackets, `1 -2` is two cells and `1 - 2` is one.

  [[nodiscard]] bool is(std::string_view word) const {
    return kind != Kind::text && spelling == word;
  }
};

using Statement = std::vector<Token>;

/// Drops comments and continuations. A line end between brackets becomes `;`.
std::vector<Statement> split_statements(std::string_view source, const std::string& file);

}  // namespace firmgrid::matlab
