// How large an input may be. Each is far above real use; docs/input-files.md states them.
#pragma once

#include <cstddef>

namespace firmgrid {

inline constexpr std::size_t most_file_bytes = std::size_t{512} << 20;  ///< Unpacked, too.
/// JSON and TOML take some twenty times their size in memory.
inline constexpr std::size_t most_document_bytes = std::size_t{128} << 20;
/// A result of our own, which operating rules make long.
inline constexpr std::size_t most_result_bytes = std::size_t{4} << 30;
inline constexpr int most_nesting = 100;
inline constexpr int most_rows = 10'000'000;
inline constexpr int most_columns = 16'384;
inline constexpr std::size_t most_cells = 100'000'000;
inline constexpr int most_buses = 100'000;

}  // namespace firmgrid
