#include "files/csv_writer.hpp"

#include <array>
#include <charconv>

#include "base/text.hpp"

namespace firmgrid {

CsvWriter& CsvWriter::operator<<(std::string_view text) {
  const bool formula = trim(text).find_first_of("=+-@") == 0;
  const bool quoted = text.find_first_of(",;\"\t\n") != std::string_view::npos;
  if (quoted) content_ += '"';
  if (formula) content_ += '\'';
  for (const char c : text) content_.append(c == '"' ? 2 : 1, c);
  content_ += quoted ? "\"," : ",";
  return *this;
}

CsvWriter& CsvWriter::operator<<(double number) {
  std::array<char, 32> digits{'0'};
  char* end = digits.data() + 1;
  if (number != 0) {
    end = std::to_chars(digits.begin(), digits.end(), number, std::chars_format::general, 10).ptr;
  }
  content_.append(digits.data(), end) += ',';
  return *this;
}

CsvWriter& CsvWriter::texts(std::initializer_list<std::string_view> cells) {
  for (const std::string_view cell : cells) *this << cell;
  return *this;
}

void CsvWriter::end_row() { content_.back() = '\n'; }

}  // namespace firmgrid
