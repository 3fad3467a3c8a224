#include "io/csv_reader.hpp"

#include <algorithm>

#include "io/text.hpp"

namespace firmgrid {
namespace {

/// Commas come last, as they may be decimal marks or part of a title beside another separator.
char find_separator(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \n"), text.size()));
  std::string unquoted;
  bool quoted = false;
  for (const char c : text.substr(0, text.find('\n'))) {
    if (c == '"') quoted = !quoted;
    if (!quoted) unquoted += c;
  }
  if (unquoted.find(';') != std::string::npos) return ';';
  return trim(unquoted).find('\t') != std::string::npos ? '\t' : ',';
}

/// Takes the text between the quote at the front of `text` and its partner. "" is one quote.
std::string take_quoted(std::string_view& text, const Origin& origin) {
  std::string cell;
  while (text.starts_with('"')) {
    const std::size_t close = text.find('"', 1);
    if (close == std::string_view::npos) fail(origin, "a quote opens here and is never closed");
    cell += text.substr(1, close - 1);
    text.remove_prefix(close + 1);
    if (text.starts_with('"')) cell += '"';
  }
  return cell;
}

}  // namespace

bool CsvRow::blank() const { return std::ranges::all_of(cells, &std::string::empty); }

std::vector<CsvRow> read_csv(const std::filesystem::path& file, const Origin& asked_at) {
  const std::string content = read_text(file, asked_at);
  std::string_view text = content;
  const char separator = find_separator(text);
  std::vector<CsvRow> rows;
  for (int line = 1; !text.empty(); ++line) {
    CsvRow row{.line = line};
    row.cells.reserve(rows.empty() ? 0 : rows.back().cells.size());
    for (bool more = true; more;) {
      while (text.starts_with(' ')) text.remove_prefix(1);
      std::string cell = text.starts_with('"') ? take_quoted(text, {file.string(), line}) : "";
      line += static_cast<int>(std::ranges::count(cell, '\n'));
      std::size_t end = 0;
      while (end < text.size() && text[end] != separator && text[end] != '\n') ++end;
      cell += text.substr(0, end);
      row.cells.emplace_back(trim(cell));
      more = end < text.size() && text[end] == separator;
      text.remove_prefix(std::min(end + 1, text.size()));
    }
    if (!rows.empty() || !row.blank()) rows.push_back(std::move(row));
  }
  while (!rows.empty() && rows.back().blank()) rows.pop_back();
  return rows;
}

}  // namespace firmgrid
