#include "input/tables/layout.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

constexpr int sampled_rows = 300;
/// How far above the data a header may begin.
constexpr int most_header_rows = 8;

/// Data rows are known by their anchor: their first date or, without dates, their first number.
class LayoutFinder {
 public:
  LayoutFinder(const Table& table, const std::optional<std::string>& known_title)
      : table_(table), known_title_(known_title ? folded(*known_title) : "") {}

  Layout find() {
    const int model = find_model();
    model_anchor_ = table_.cell(model, anchor_);
    int first = walk(model, -1);
    const int last = walk(model, 1);
    find_header(first);
    take_in_first_rows(first);
    out_.first_row = first;
    for (int row = 0; row < table_.rows(); ++row) {
      const bool inside = row >= first && row <= last;
      if (inside && (!(is_comment(row) || repeats_header(row)) || fits(row))) {
        out_.rows.push_back(row);
      } else if (!inside && row != out_.header_row && !table_.blank(row)) {
        out_.notes.push_back(row);
      }
    }
    warn_of_rest(first, last);
    out_.kinds.resize(out_.titles.size());
    return std::move(out_);
  }

 private:
  /// The column of the anchor, and whether it is a date.
  using Anchor = std::pair<int, bool>;

  int find_model() {
    std::map<Anchor, std::vector<int>> groups;
    std::map<Anchor, int> weights;
    // An odd stride, lest every other row be blank.
    for (int row = 0; row < table_.rows(); row += (table_.rows() / sampled_rows) | 1) {
      std::optional<Anchor> anchor;
      int weight = 0;
      for (int column = 0; column < table_.width(row) && !is_comment(row); ++column) {
        const CellKind kind = kind_of(table_.cell(row, column));
        if (!is_data(kind)) continue;
        const bool date = kind == CellKind::date;
        if (!anchor || (date && !anchor->second)) anchor = {column, date};
        ++weight;
      }
      if (!anchor) continue;
      groups[*anchor].push_back(row);
      weights[*anchor] += std::min(weight, 2) + (anchor->second && weight > 1 ? 2 : 0);
    }
    if (weights.empty()) fail_without_data();
    const Anchor anchor =
        std::ranges::max_element(weights, {}, [](auto& entry) { return entry.second; })->first;
    std::tie(anchor_, dated_) = anchor;
    const std::vector<int>& rows = groups[anchor];
    find_kinds(rows);
    const auto model = std::find_if(rows.begin() + count(rows) / 2, rows.end(),
                                    [&](int row) { return table_.width(row) == out_.usual_width; });
    return model == rows.end() ? rows[rows.size() / 2] : *model;
  }

  [[noreturn]] void fail_without_data() const {
    int row = table_.rows() - 1;
    while (row > 0 && table_.blank(row)) --row;
    if (row < 1) fail({table_.file, 1}, "the file has a header but no rows");
    fail(table_.origin(row), "no row holds a plain number, such as 1234.5; this one has \"{:.60}\"",
         table_.cell(row, table_.filled_width(row) - 1));
  }

  void find_kinds(const std::vector<int>& rows) {
    std::map<int, int> widths;
    for (const int row : rows) ++widths[table_.width(row)];
    out_.usual_width = std::max_element(widths.rbegin(), widths.rend(), [](auto& a, auto& b) {
                         return a.second < b.second;
                       })->first;
    for (int column = 0; column < widths.rbegin()->first; ++column) {
      std::map<CellKind, int> seen{{CellKind::blank, 0}};
      for (const int row : rows) {
        const CellKind kind = kind_of(table_.cell(row, column));
        if (kind != CellKind::blank && kind != CellKind::missing) ++seen[kind];
      }
      out_.kinds.push_back(
          std::ranges::max_element(seen, {}, [](auto& entry) { return entry.second; })->first);
      if (out_.kinds.back() != CellKind::blank) filled_width_ = column + 1;
    }
    filled_width_ = std::min(filled_width_, out_.usual_width);
  }

  [[nodiscard]] bool is_comment(int row) const {
    const std::string_view first = table_.cell(row, 0);
    return first.starts_with('#') && !marks_missing(first) && first != "#REF!";
  }

  [[nodiscard]] int cells_of_kind(int row, CellKind kind) const {
    int cells = 0;
    for (int column = 0; column < table_.width(row); ++column)
      cells += kind_of(table_.cell(row, column)) == kind ? 1 : 0;
    return cells;
  }

  [[nodiscard]] bool names_known_title(int row) const {
    if (known_title_.empty() || row > 1000 || (row > 0 && is_digit(known_title_[0]))) return false;
    for (int column = 0; column < table_.width(row); ++column) {
      const std::string_view cell = table_.cell(row, column);
      if (cell.find('.') != std::string_view::npos && parse_number(cell)) continue;
      if (folded(cell) == known_title_) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_total(int row) const {
    constexpr std::array words{"total", "totals", "sum",     "summe", "gesamt",
                               "mean",  "max",    "average", "min",   "grandtotal"};
    const std::string_view first = table_.cell(row, 0);
    return !first.empty() && !is_digit(first[0]) && std::ranges::count(words, folded(first)) > 0;
  }

  /// Whether the anchor is as in the model, and the row is wide enough.
  [[nodiscard]] bool fits(int row) const {
    const std::string_view anchor = table_.cell(row, anchor_);
    if (anchor.empty() || 2 * table_.width(row) <= filled_width_) return false;
    // Most stamps differ from the model's only in their digits, and need no parsing here.
    const auto alike = [](char a, char b) { return a == b || (is_digit(a) && is_digit(b)); };
    if (dated_)
      return (std::ranges::equal(anchor, model_anchor_, alike) ||
              kind_of(anchor) == CellKind::date) &&
             !is_comment(row);
    const CellKind kind = kind_of(anchor);
    return (is_data(kind) || kind == CellKind::missing) && !is_comment(row) && !is_total(row) &&
           !(row == 0 && names_known_title(row));
  }

  /// A row that does not fit, but was more likely meant as data than as a note.
  [[nodiscard]] bool is_faulty(int row) const {
    if (is_comment(row) || is_total(row) || names_known_title(row)) return false;
    const std::string_view anchor = table_.cell(row, anchor_);
    if (anchor.empty()) return !dated_ && cells_of_kind(row, CellKind::number) > 0;
    const auto letters = std::ranges::count_if(anchor, is_letter);
    const bool numbers = cells_of_kind(row, CellKind::number) > 0;
    if (is_digit(anchor[0])) return letters < 3 || (dated_ && numbers);
    if (!dated_)
      return is_one_of(anchor, "inf infinity error err") ||
             (contains(anchor, ".") && parse_number(anchor.substr(anchor.find(' ') + 1)));
    // Between a header and the data, a row with decimals is data.
    const bool between = row > 0 && row + 1 < table_.rows() && table_.filled_cells(row - 1) > 1 &&
                         !fits(row - 1) && fits(row + 1);
    for (int column = 0; between && table_.width(row) == out_.usual_width && column < filled_width_;
         ++column) {
      if (contains(table_.cell(row, column), ".") && parse_number(table_.cell(row, column)))
        return true;
    }
    return false;
  }

  [[nodiscard]] bool same_cells(int a, int b) const {
    if (table_.filled_width(a) != table_.filled_width(b)) return false;
    for (int column = 0; column < table_.filled_width(a); ++column) {
      if (table_.cell(a, column) != table_.cell(b, column)) return false;
    }
    return true;
  }

  [[nodiscard]] bool repeats_header(int row) const {
    return out_.header_row != none && same_cells(row, out_.header_row);
  }

  /// Whether a header starts a table of its own, rather than repeat one that is further up.
  [[nodiscard]] bool starts_another_table(int row) const {
    if (table_.filled_cells(row) < 2 || cells_of_kind(row, CellKind::number) > 0 || is_comment(row))
      return false;
    for (int above = 0; above < std::min(row, 100); ++above) {
      if (same_cells(row, above)) return false;
    }
    return true;
  }

  /// The furthest row of the data from `row`, upward or downward.
  [[nodiscard]] int walk(int row, int direction) const {
    int edge = row;
    bool interrupted = false;
    const auto inside = [&](int r) { return r >= 0 && r < table_.rows(); };
    for (row += direction; inside(row); row += direction) {
      if (table_.blank(row)) continue;
      if (fits(row)) {
        // A lone number or date beyond some text, such as a title's year, is no data.
        if (interrupted && !(inside(row + direction) && fits(row + direction)) &&
            (dated_ ? cells_of_kind(row, CellKind::number) == 0
                    : row == 0 || std::abs(row - edge) > 2))
          continue;
        edge = row;
        interrupted = false;
      } else if (!interrupted && is_faulty(row) && (row > 0 || table_.filled_cells(row) > 1)) {
        edge = row;
      } else if (starts_another_table(row) && !(direction < 0 && row > 0 && fits(row - 1) &&
                                                table_.width(row - 1) == out_.usual_width)) {
        break;
      } else {
        interrupted = true;
      }
    }
    return edge;
  }

  [[nodiscard]] bool holds_units(int row) const {
    int units = 0;
    for (int column = 0; column < table_.width(row); ++column) {
      const std::string_view cell = table_.cell(row, column);
      if (column < count(out_.kinds) && out_.kinds[column] != CellKind::number) continue;
      if (!cell.empty() && cell != "-" && !is_unit(cell)) return false;
      units += is_unit(cell) ? 1 : 0;
    }
    return units > 0;
  }

  void find_header(int first) {
    std::vector<int> wide;
    int narrow = none;
    for (int row = first - 1, tried = 0; row >= 0 && tried < most_header_rows; --row) {
      if (table_.blank(row)) continue;
      ++tried;
      const int width = table_.filled_width(row);
      if (width >= filled_width_ && table_.filled_cells(row) >= filled_width_ / 2)
        wide.push_back(row);
      if (narrow == none && width > 1 && table_.filled_cells(row) > 1 && !is_comment(row))
        narrow = row;
    }
    // A comment is the header only if it has a cell for each column, as NumPy writes it.
    std::erase_if(wide, [&](int row) {
      return is_comment(row) && !names_known_title(row) &&
             (filled_width_ == 1 || table_.filled_width(row) != filled_width_);
    });
    out_.header_row = wide.empty() ? narrow : wide[0];
    const auto named = std::ranges::find_if(wide, [&](int row) { return names_known_title(row); });
    const bool units_below = wide.size() > 1 && holds_units(wide[0]) && named != wide.begin();
    if (units_below) out_.header_row = wide[1];
    if (named != wide.end() && out_.header_row != none && !names_known_title(out_.header_row) &&
        table_.filled_width(*named) == table_.filled_width(out_.header_row))
      out_.header_row = *named;
    const int header = out_.header_row;
    out_.titles.resize(header == none ? out_.usual_width : table_.width(header));
    out_.units.resize(out_.titles.size());
    for (int column = 0; header != none && column < out_.columns(); ++column) {
      std::string_view title = table_.cell(header, column);
      if (column == 0 && title.size() > 1 && take_prefix(title, "#")) title = trim(title);
      out_.titles[column] = title;
      if (units_below && is_unit(table_.cell(wide[0], column)))
        out_.units[column] = unbracketed(table_.cell(wide[0], column));
    }
    if (header != none) join_upper_titles(header);
  }

  /// Without stamps, to pass over a row below the header would shift all the rest.
  void take_in_first_rows(int& first) {
    if (dated_ || out_.header_row == none) return;
    for (int row = first - 1; row > out_.header_row; --row) {
      if (table_.filled_width(row) >= filled_width_ && !is_comment(row) && !holds_units(row))
        first = row;
    }
    const bool double_spaced = first + 1 < table_.rows() && table_.blank(first + 1);
    if (filled_width_ == 1 && table_.blank(first - 1) && !double_spaced)
      out_.warnings.push_back(
          located(table_.origin(first - 1),
                  "this blank row is taken as spacing, not as a missing first value"));
  }

  /// Under a header of several rows, a column is named by all of them.
  void join_upper_titles(int header) {
    std::vector<std::string> named;
    for (int column = 0; column < std::min(out_.columns(), count(out_.kinds)); ++column) {
      if (out_.kinds[column] == CellKind::number) named.push_back(out_.titles[column]);
    }
    std::ranges::sort(named);
    if (std::ranges::adjacent_find(named) == named.end()) return;
    for (int row = header - 1; row >= std::max(0, header - most_header_rows); --row) {
      if (table_.filled_width(row) != table_.filled_width(header) || is_comment(row)) break;
      for (int column = 0; column < out_.columns(); ++column) {
        const std::string_view upper = table_.cell(row, column);
        if (column != anchor_ && !upper.empty() && !upper.starts_with("http"))
          out_.titles[column] = trim(fmt::format("{} {}", upper, out_.titles[column]));
      }
    }
  }

  void warn_of_rest(int first, int last) {
    std::vector<int> left;
    for (const int row : out_.notes) {
      const bool numbers = cells_of_kind(row, CellKind::number) > 0;
      const bool adjoins = row == last + 1 && !dated_ && filled_width_ == 1 && !is_comment(row);
      const bool like_data = row < first && numbers && fits(row) && row > 0 && fits(row - 1);
      if (like_data || adjoins || (row > last && numbers)) left.push_back(row);
    }
    if (left.empty()) return;
    const std::string lines =
        left.size() == 1
            ? "this line is"
            : fmt::format("lines {} to {} are", table_.line(left[0]), table_.line(left.back()));
    out_.warnings.push_back(located(table_.origin(left[0]),
                                    fmt::format("{} not read, as the table runs from line {} to {}",
                                                lines, table_.line(first), table_.line(last))));
  }

  const Table& table_;
  std::string known_title_;
  int anchor_ = 0;
  bool dated_ = false;
  std::string_view model_anchor_;
  int filled_width_ = 1;
  Layout out_;
};

}  // namespace

Layout find_layout(const Table& table, const std::optional<std::string>& known_title) {
  return LayoutFinder(table, known_title).find();
}

void check_widths(const Table& table, const Layout& layout) {
  const int columns = layout.columns();
  int titled = columns;
  while (layout.header_row != none && titled > 1 && layout.titles[titled - 1].empty()) --titled;
  for (const int row : layout.rows) {
    const int width = table.width(row);
    // A workbook stores no empty cells, and some exports leave off their last, empty ones.
    const bool long_enough = table.typed || width >= std::min(titled, layout.usual_width);
    if (table.blank(row) || (long_enough && table.filled_width(row) <= columns)) continue;
    fail(table.origin(row), "this row has {} cells, but {} has {}{}", width,
         layout.header_row == none
             ? "the rest of the table"
             : fmt::format("the header on line {}", table.line(layout.header_row)),
         columns,
         table.separator == ',' && width > columns
             ? "; between commas, a number with a comma in it needs quotes"
             : "");
  }
}

}  // namespace firmgrid
