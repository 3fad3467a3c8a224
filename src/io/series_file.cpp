#include "io/series_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text.hpp"

namespace firmgrid {
namespace {

bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

/// Whether a column tells the time, in any spelling. One that we cannot read must be refused:
/// passing over it would align the rows by position, whatever their real step.
bool tells_time(std::string_view title, std::string_view cell) {
  const auto marks = [&](char mark) { return std::ranges::count(cell, mark); };
  if (!parse_number(cell) && has_digit(cell) &&
      (marks(':') > 0 || marks('/') > 1 || marks('-') > 1 || marks('.') > 1)) {
    return true;
  }
  constexpr std::array titles{"time", "date", "datetime", "timestamp", "utc_timestamp"};
  const bool counts_rows = cell == "0" || cell == "1";
  return (std::ranges::count(titles, lowercase(title)) > 0 && !counts_rows) ||
         lowercase(title) == "minute";
}

}  // namespace

SeriesFile::SeriesFile(const std::filesystem::path& file, const Origin& asked_at)
    : file_(file.string()), rows_(read_csv(file, asked_at)) {
  take_header();
  find_time_columns();
  check_rows();
  read_stamps();
}

void SeriesFile::take_header() {
  if (rows_.empty()) fail({file_, 1}, "the file is empty");
  header_ = rows_[0].cells;
  header_line_ = rows_[0].line;
  if (header_.size() == 1 && parse_number(header_[0])) {
    header_[0] = "";  // A bare column of numbers.
    return;
  }
  if (std::ranges::all_of(header_, [](auto& c) { return parse_number(c) || parse_stamp(c); }) &&
      (parse_stamp(header_[0]) ||
       !std::ranges::all_of(header_, [](auto& c) { return c.find('.') == std::string::npos; }))) {
    fail({file_, header_line_}, "the first row holds data; it must name the columns");
  }
  rows_.erase(rows_.begin());
  if (rows_.empty()) fail({file_, header_line_}, "the file has a header but no rows");
}

void SeriesFile::find_time_columns() {
  const auto& first = std::ranges::find_if_not(rows_, &CsvRow::blank)->cells;
  const int width = std::min(count(header_), count(first));
  for (int c = 0; c < width && time_columns_.empty(); ++c) {
    if (!tells_time(header_[c], first[c])) continue;
    time_columns_.push_back(c);
    if (c + 1 < width && parse_stamp(first[c] + " " + first[c + 1]) &&
        !parse_number(first[c + 1])) {
      time_columns_.push_back(c + 1);
    }
  }
}

void SeriesFile::check_rows() {
  // Stamps prove whether a blank row hides a gap. Without them it must count as one.
  if (!time_columns_.empty()) std::erase_if(rows_, [](const CsvRow& row) { return row.blank(); });
  int blank_line = 0;
  for (CsvRow& row : rows_) {
    if (row.blank() && blank_line == 0) blank_line = row.line;
    if (row.blank()) continue;
    while (row.cells.size() > header_.size() && row.cells.back().empty()) row.cells.pop_back();
    while (row.cells.size() < header_.size() && header_[row.cells.size()].empty()) {
      row.cells.emplace_back();
    }
    if (row.cells.size() != header_.size()) {
      fail({file_, row.line},
           "this row has {} cells, but the header on line {} has {}; the file must be one header "
           "row, then rows of numbers with a decimal point",
           row.cells.size(), header_line_, header_.size());
    }
  }
  if (blank_line > 0) fail({file_, blank_line}, "a gap in the series: this row is blank");
}

void SeriesFile::read_stamps() {
  if (time_columns_.empty()) return;
  for (const CsvRow& row : rows_) {
    std::string text = row.cells[time_columns_[0]];
    if (time_columns_.size() > 1) text += " " + row.cells[time_columns_[1]];
    const auto stamp = parse_stamp(text);
    if (!stamp) {
      fail({file_, row.line},
           "cannot read the time stamp \"{}\"; write it as 2019-01-31T06:00, with Z or an offset "
           "such as +01:00 if you know it",
           text);
    }
    if (!stamps_.empty() && stamp->utc_offset.has_value() != stamps_[0].utc_offset.has_value()) {
      fail({file_, row.line}, "\"{}\": either every stamp gives its offset from UTC, or none",
           text);
    }
    stamps_.push_back(*stamp);
  }
}

int SeriesFile::find_column(const std::optional<std::string>& name, const Origin& asked_at) const {
  std::vector<std::string> titles;
  std::vector<int> exact;
  std::vector<int> loose;
  for (int c = 0; c < count(header_); ++c) {
    if (std::ranges::count(time_columns_, c) > 0) continue;
    if (header_[c].empty() && header_.size() > 1) continue;
    titles.push_back(header_[c]);
    if (!name || header_[c] == *name) exact.push_back(c);
    if (name && lowercase(header_[c]) == lowercase(*name)) loose.push_back(c);
  }
  const std::vector<int>& found = exact.empty() ? loose : exact;
  if (found.size() == 1) return found[0];
  if (!name) fail(asked_at, "say which column of {} to read: {}", file_, fmt::join(titles, ", "));
  if (header_ == std::vector<std::string>{""}) {
    fail(asked_at, "{} has no header, so leave out the column", file_);
  }
  if (found.empty()) fail_unknown(asked_at, "column", *name, titles, file_);
  fail({file_, header_line_}, "{} columns are named \"{}\"", found.size(), *name);
}

RawSeries SeriesFile::column(const std::optional<std::string>& name, const Origin& asked_at) const {
  const int c = find_column(name, asked_at);
  RawSeries raw{.stamps = stamps_, .file = file_};
  for (const CsvRow& row : rows_) {
    const std::string& cell = row.cells[c];
    const auto value = parse_number(cell);
    if (!value && !has_digit(cell)) {
      fail({file_, row.line}, "a gap in column \"{}\": {}", header_[c],
           cell.empty() ? "the cell is empty" : fmt::format("\"{}\" is not a number", cell));
    }
    if (!value) {
      fail({file_, row.line},
           "\"{}\" in column \"{}\" is not a plain number; write it as 1234.5, without a unit",
           cell, header_[c]);
    }
    raw.series.values.push_back(*value);
    raw.lines.push_back(row.line);
  }
  return raw;
}

}  // namespace firmgrid
