#include "io/tables/table.hpp"

#include "io/tables/formats.hpp"
#include "io/text.hpp"
#include "io/text_file.hpp"

namespace firmgrid {
namespace {

Table parse_unpacked(std::string bytes, const std::string& file, const TableChoice& choice) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    fail({file}, "this is an .xls or a locked workbook; save it as a plain .xlsx or as CSV");
  if (bytes.starts_with("\x1F\x8B")) fail({file}, "this file is compressed with gzip; unpack it");
  if (choice.sheet) fail({file}, "a sheet is named, but this is not a workbook");
  std::string text = decode_text(std::move(bytes), {file});
  const std::string_view content = trim(text);
  if (content.empty()) fail({file, 1}, "the file is empty");
  if (content.starts_with('<') && content.ends_with('>'))
    fail({file, 1}, "this is a web page or XML, not a table; the download may have failed");
  if (content.starts_with('{') || (content.starts_with('[') && content.ends_with(']')))
    return parse_json_table(std::move(text), file);
  return parse_separated(text, file, choice.column);
}

bool is_archive(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

}  // namespace

void Table::add_cell(std::string_view text) {
  text_ += trim(text);
  cell_starts_.push_back(static_cast<std::uint32_t>(text_.size()));
  const auto here = [&] { return Origin{file, lines_.empty() ? 1 : lines_.back() + 1}; };
  if (cell_starts_.size() - first_cells_.back() > most_columns + 1)
    fail(here(), "this row is wider than the limit of {} columns", most_columns);
  if (cell_starts_.size() > most_cells || text_.size() > 2 * most_file_bytes)
    fail(here(), "the table is larger than the limit of {} cells or 1 GB", most_cells);
}

void Table::end_row(int line) {
  if (rows() == most_rows)
    fail({file, line}, "the table is longer than the limit of {} rows", most_rows);
  first_cells_.push_back(static_cast<std::uint32_t>(cell_starts_.size() - 1));
  lines_.push_back(line);
}

int Table::filled_width(int row) const {
  int filled = width(row);
  while (filled > 0 && cell(row, filled - 1).empty()) --filled;
  return filled;
}

int Table::filled_cells(int row) const {
  int filled = 0;
  for (int column = 0; column < width(row); ++column) filled += cell(row, column).empty() ? 0 : 1;
  return filled;
}

Table parse_table(std::string bytes, const std::string& file, const TableChoice& choice) {
  // A download is often an archive of one table, which may be a workbook: an archive again.
  for (int depth = 0; is_archive(bytes); ++depth) {
    const Archive archive(std::move(bytes), file);
    if (is_workbook(archive)) return parse_workbook(archive, choice.sheet);
    if (depth > 0) fail({file}, "this is an archive within an archive; unpack it");
    bytes = archive.read(archive.only_file());
  }
  return parse_unpacked(std::move(bytes), file, choice);
}

Table read_table(const std::filesystem::path& file, const Origin& asked_at,
                 const TableChoice& choice) {
  return parse_table(read_bytes(file, asked_at), file.string(), choice);
}

}  // namespace firmgrid
