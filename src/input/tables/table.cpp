#include "input/tables/table.hpp"

#include <algorithm>
#include <bit>

#include "base/text.hpp"
#include "files/text_file.hpp"
#include "input/tables/formats.hpp"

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

/// Doubles as a vector does, but never beyond `most`.
template <class Item>
void make_room(std::vector<Item>& items, std::size_t size, std::size_t most) {
  if (size > items.capacity()) items.reserve(std::min(std::bit_ceil(size), most));
}

}  // namespace

void Table::reserve(std::size_t cells, std::size_t text_bytes) {
  cell_starts_.reserve(std::min(cells, most_cells) + 1);
  text_.reserve(std::min(text_bytes, most_file_bytes));
}

void Table::add_cell(std::string_view text) {
  text = trim(text);
  const std::size_t bytes = text_.size() + text.size();
  const std::size_t most_bytes = typed ? most_typed_text_bytes : most_file_bytes;
  if (cell_starts_.size() - first_cells_.back() > most_columns)
    fail(next_row(), "this row is wider than the limit of {} columns", most_columns);
  check_row_bytes(bytes - cell_starts_[first_cells_.back()]);
  if (cell_starts_.size() > most_cells)
    fail(next_row(), "the table is larger than the limit of {} cells", most_cells);
  if (bytes > most_bytes)
    fail(next_row(), "the cells hold more text than the limit of {} MB", most_bytes >> 20);
  make_room(text_, bytes, most_bytes);
  make_room(cell_starts_, cell_starts_.size() + 1, most_cells + 1);
  text_.insert(text_.end(), text.begin(), text.end());
  cell_starts_.push_back(static_cast<std::uint32_t>(bytes));
}

void Table::check_row_bytes(std::size_t bytes) const {
  if (bytes > most_row_bytes)
    fail(next_row(), "this row is longer than the limit of {} MB", most_row_bytes >> 20);
}

std::size_t Table::bytes_held() const {
  return text_.capacity() +
         sizeof(int) * (cell_starts_.capacity() + first_cells_.capacity() + lines_.capacity());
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
