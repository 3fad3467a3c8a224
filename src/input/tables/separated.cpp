#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "input/tables/cells.hpp"
#include "input/tables/formats.hpp"

namespace firmgrid {
namespace {

constexpr char one_column = '\n';

class Splitter {
 public:
  Splitter(std::string_view text, char separator, Table& table)
      : text_(text), separator_(separator), table_(table) {}

  void split() {
    for (; !text_.empty(); ++line_) {
      const int first_line = line_;
      // A comment's quotes need not pair up.
      const bool comment = text_.starts_with('#');
      while (take_cell(comment)) {
      }
      table_.end_row(first_line);
    }
  }

 private:
  /// Whether the row goes on.
  bool take_cell(bool comment) {
    while (!text_.empty() && (text_[0] == ' ' || (text_[0] == '\t' && separator_ != '\t')))
      text_.remove_prefix(1);
    // A spreadsheet's way to keep text as it is.
    if (text_.starts_with("=\"")) text_.remove_prefix(1);
    const bool quoted = !comment && text_.starts_with('"');
    if (quoted) take_quoted();
    std::size_t end = 0;
    while (end < text_.size() && text_[end] != separator_ && text_[end] != '\n') ++end;
    table_.check_row_bytes(end);
    table_.add_cell(quoted ? quoted_.append(text_.substr(0, end)) : text_.substr(0, end));
    const bool more = end < text_.size() && text_[end] != '\n';
    text_.remove_prefix(std::min(end + 1, text_.size()));
    return more;
  }

  /// "" is one quote.
  void take_quoted() {
    quoted_.clear();
    while (text_.starts_with('"')) {
      const std::size_t close = text_.find('"', 1);
      if (close == std::string_view::npos)
        fail({table_.file, line_}, "a quote opens here and is never closed");
      table_.check_row_bytes(quoted_.size() + close);
      quoted_ += text_.substr(1, close - 1);
      text_.remove_prefix(close + 1);
      if (text_.starts_with('"')) quoted_ += '"';
    }
    line_ += static_cast<int>(std::ranges::count(quoted_, '\n'));
  }

  std::string_view text_;
  char separator_;
  Table& table_;
  int line_ = 1;
  std::string quoted_;
};

/// A run of whole lines from the middle, where notes are least likely.
std::vector<std::string_view> middle_lines(std::string_view text) {
  constexpr std::size_t span = 1 << 15;
  const bool whole = text.size() <= 2 * span;
  std::vector<std::string_view> lines =
      split(whole ? text : text.substr(text.size() / 2, span), '\n');
  if (!whole && lines.size() > 2) lines = {lines.begin() + 1, lines.end() - 1};
  if (lines.size() > 200) lines = {lines.end() - 200, lines.end()};
  return lines;
}

/// Cells that are data, less those that another separator would split.
int score_of(const std::vector<std::string_view>& lines, char separator) {
  int score = 0;
  for (const std::string_view line : lines) {
    if (line.starts_with('#') || std::ranges::count(line, '"') % 2 != 0) continue;
    Table row("", "");
    try {
      Splitter(line, separator, row).split();
    } catch (const InputError&) {
      continue;
    }
    for (int column = 0; row.rows() > 0 && column < row.width(0); ++column) {
      const std::string_view cell = row.cell(0, column);
      if (is_data(kind_of(cell))) {
        score += 2;
      } else if (cell.find_first_of(",;\t|") != std::string_view::npos) {
        --score;
      }
    }
  }
  return score;
}

/// "234,69" is one number, unless a header names two columns or the first counts the rows.
bool has_only_decimal_commas(std::string_view text, const std::vector<std::string_view>& lines,
                             const std::optional<std::string>& known_title) {
  int numbers = 0;
  int counting = 0;
  double last = 0;
  for (const std::string_view line : lines) {
    if (trim(line).empty()) continue;
    const auto number = parse_localised(trim(line), ',');
    if (!number && parse_number(trim(line.substr(0, line.find(','))))) return false;
    if (!number) continue;
    ++numbers;
    counting += std::trunc(*number) == std::exchange(last, std::trunc(*number)) + 1 ? 1 : 0;
  }
  std::string_view above;
  for (const std::string_view line : split(text.substr(0, 1 << 14), '\n')) {
    const std::vector<std::string_view> cells = split(line, ',');
    if (cells.size() == 2 && (trim(cells[0]) == known_title || trim(cells[1]) == known_title))
      return false;
    if (parse_localised(trim(line), ',')) break;
    above = line;
  }
  const bool one_title = !above.empty() && std::ranges::count(above, ',') != 1;
  return 2 * numbers > count(lines) - 4 && (one_title || (above.empty() && counting < numbers - 1));
}

char find_separator(std::string_view text, const std::optional<std::string>& known_title) {
  const std::vector<std::string_view> lines = middle_lines(text);
  char best = one_column;
  int best_score = score_of(lines, best);
  const bool one_column_fits = best_score > 0;
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    // Stamps and titles hold spaces, so they separate only where nothing else does.
    if (separator == ' ' && best_score > 0) break;
    const int score = score_of(lines, separator);
    if (score > best_score) std::tie(best, best_score) = std::pair(separator, score);
  }
  return best == ',' && one_column_fits && has_only_decimal_commas(text, lines, known_title)
             ? one_column
             : best;
}

std::string format_in_words(char separator) {
  constexpr std::string_view separators = "\t;,| ";
  constexpr std::array names{"tabs", "semicolons", "commas", "bars", "spaces"};
  if (separator == one_column) return "one column of text";
  return fmt::format("text separated by {}", names.at(separators.find(separator)));
}

}  // namespace

Table parse_separated(std::string_view text, const std::string& file,
                      const std::optional<std::string>& known_title) {
  const char separator = find_separator(text, known_title);
  Table table(file, format_in_words(separator));
  table.separator = separator;
  const std::size_t marks =
      std::ranges::count_if(text, [&](char c) { return c == separator || c == '\n'; });
  table.reserve(marks + 1, text.size());
  Splitter(text, separator, table).split();
  return table;
}

}  // namespace firmgrid
