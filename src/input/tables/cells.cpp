#include "input/tables/cells.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "input/tables/stamp_spelling.hpp"

namespace firmgrid {
namespace {

/// The length of the mark at the front of `text` that groups digits; 0 if there is none.
std::size_t group_mark(std::string_view text, char decimal) {
  if (is_digit(text[0])) return 0;
  if (text[0] == (decimal == '.' ? ',' : '.')) return 1;
  for (const std::string_view mark : {" ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"}) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

/// What the cells show of their decimal mark. Each member is a row, or `none`.
struct DecimalEvidence {
  int point = none;
  int comma = none;
  int unsure = none;
  std::string_view unsure_cell;
  bool whole_numbers = false;

  void see(std::string_view cell, int row) {
    const auto* mark = std::ranges::find_if(cell, [](char c) { return c == '.' || c == ','; });
    whole_numbers |= mark == cell.end() && !cell.empty() && cell != "0";
    if (mark == cell.end()) return;
    const bool with_point = parse_localised(cell, '.').has_value();
    const bool with_comma = parse_localised(cell, ',').has_value();
    int& found = with_point == with_comma ? unsure : with_point ? point : comma;
    if (found != none || !(with_point || with_comma)) return;
    found = row;
    if (&found == &unsure) unsure_cell = cell;
  }
  [[nodiscard]] char mark() const {
    if (point == none && comma == none) return 0;
    return comma == none || (point != none && point < comma) ? '.' : ',';
  }
};

char mark_of_other_columns(const Table& table, std::span<const int> rows) {
  DecimalEvidence evidence;
  const std::size_t stride = 1 + rows.size() / 1000;
  for (std::size_t i = 0; i < rows.size(); i += stride) {
    for (int column = 0; column < table.width(rows[i]); ++column)
      evidence.see(table.cell(rows[i], column), rows[i]);
  }
  return evidence.point != none && evidence.comma != none ? '\0' : evidence.mark();
}

}  // namespace

bool marks_missing(std::string_view cell) {
  constexpr std::array markers{"nan",  "na",   "n/a", "n.a.",    "#n/a", "#nv",     "n/e",
                               "null", "none", "nil", "missing", "-",    "--",      "---",
                               "–",    "—",    "?",   ".",       "<na>", "#value!", "#div/0!"};
  return cell.size() <= 7 && std::ranges::count(markers, lowercase(cell)) > 0;
}

std::optional<double> parse_localised(std::string_view cell, char decimal) {
  if (decimal == '.') {
    if (const auto plain = parse_number(cell)) return plain;
  }
  if (cell.size() > 40 || cell.find(':') != std::string_view::npos) return std::nullopt;
  std::string plain;
  if (take_prefix(cell, "\u2212") || take_prefix(cell, "-")) {
    plain = "-";
  } else {
    take_prefix(cell, "+");
  }
  const bool leading_zero = cell.starts_with('0');
  int digits = 0;
  int groups = 0;
  while (!cell.empty()) {
    const std::size_t mark = group_mark(cell, decimal);
    if (mark == 0 && !is_digit(cell[0])) break;
    // India groups in twos, above the thousands.
    if (mark > 0 && (leading_zero || digits < (groups++ == 0 ? 1 : 2) || digits > 3))
      return std::nullopt;
    digits = mark > 0 ? 0 : digits + 1;
    if (mark == 0) plain += cell[0];
    cell.remove_prefix(std::max<std::size_t>(mark, 1));
  }
  if (groups > 0 && digits != 3) return std::nullopt;
  if (take_prefix(cell, {&decimal, 1})) plain += '.';
  if (cell.starts_with('.') || cell.starts_with('-') || cell.starts_with('+')) return std::nullopt;
  return parse_number(plain.append(cell));
}

std::optional<double> parse_time_count(std::string_view cell) {
  return parse_localised(cell, contains(cell, ",") ? ',' : '.');
}

CellKind kind_of(std::string_view cell) {
  if (cell.empty()) return CellKind::blank;
  if (parse_localised(cell, '.') || parse_localised(cell, ',')) return CellKind::number;
  if (const auto spelling = parse_spelling(cell))
    return spelling->form == DateForm::absent ? CellKind::time_of_day : CellKind::date;
  return marks_missing(cell) ? CellKind::missing : CellKind::text;
}

char find_decimal_mark(const Table& table, std::span<const int> rows, std::span<const int> columns,
                       char usual, Warnings& warnings) {
  DecimalEvidence own;
  for (const int row : rows) {
    for (const int column : columns) own.see(table.cell(row, column), row);
    // A later cell that disagrees is refused when it is read.
    if (own.mark() != 0) return own.mark();
  }
  if (own.unsure == none) return '.';
  const bool has_comma = own.unsure_cell.find(',') != std::string_view::npos;
  // Where commas separate, a number's own comma would need quotes; so its point is decimal.
  if (!has_comma && usual == 0 && (table.typed || table.separator == ',')) return '.';
  if (const char beside = mark_of_other_columns(table, rows)) return beside;
  if (usual != 0) return usual;
  const std::string doubt = fmt::format(
      "nothing in the file shows whether \"{}\" has a decimal mark or a thousands separator",
      own.unsure_cell);
  constexpr std::string_view remedy = R"(decimal = "." or "," settles it)";
  if (has_comma && (table.separator != ';' || own.whole_numbers))
    fail(table.origin(own.unsure), "{}; {}", doubt, remedy);
  if (table.separator == ';' || own.whole_numbers) {
    warnings.push_back(located(table.origin(own.unsure),
                               fmt::format("{}; it is taken as decimal, and {}", doubt, remedy)));
  }
  return has_comma ? ',' : '.';
}

}  // namespace firmgrid
