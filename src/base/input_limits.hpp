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
inline constexpr std::size_t most_row_bytes = std::size_t{4} << 20;
/// Of a workbook or JSON, whose cells may repeat a text that the file holds once.
inline constexpr std::size_t most_typed_text_bytes = std::size_t{256} << 20;
/// Of each part of a workbook that is not a sheet: its shared texts, styles and lists.
inline constexpr std::size_t most_workbook_part_bytes = std::size_t{128} << 20;
inline constexpr int most_archive_members = 10'000;
inline constexpr int most_json_values = 16'000'000;
inline constexpr int most_json_parts = 10'000'000;  ///< Keys, texts, lists and objects.
inline constexpr int most_case_values = 8'000'000;
inline constexpr int most_case_parts = 2'000'000;  ///< Keys, tables and lists.
inline constexpr int most_buses = 100'000;
inline constexpr int most_assets = 300'000;
inline constexpr int most_candidates = 50'000;
/// Assets (or buses, if more) times the steps of one day, and of all the days in use.
inline constexpr int most_asset_steps_a_day = 5'000'000;
inline constexpr int most_asset_steps = 1'000'000'000;
inline constexpr int most_name_bytes = 500;
inline constexpr int most_curve_points = 10'000'000;  ///< With facets, over all assets.
inline constexpr int most_series = 20'000;
inline constexpr int most_days = 1'000'000;
inline constexpr int most_series_values = 50'000'000;  ///< Over all series.
/// What generated days may be learnt from. The model grows as the cube of the series.
inline constexpr int most_series_learnt = 200;
inline constexpr int most_values_learnt = 5'000'000;

}  // namespace firmgrid
