// Office Open XML spreadsheets (ECMA-376), as far as their cells' values.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/input_limits.hpp"
#include "base/text.hpp"
#include "history/clock.hpp"
#include "input/tables/formats.hpp"
#include "input/tables/xml_part.hpp"

namespace firmgrid {
namespace {

enum class Shown : std::uint8_t { number, date, time_of_day };

Shown shown_by_code(std::string_view code) {
  std::string letters;
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (code[i] == '"' || (code[i] == '[' && !code.substr(i).starts_with("[h"))) {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else {
      letters += code[i];
    }
  }
  letters = lowercase(letters);
  if (letters.find_first_of("yd") != std::string::npos) return Shown::date;
  return letters.find('h') != std::string::npos ? Shown::time_of_day : Shown::number;
}

Shown shown_by_id(int id) {
  if ((id >= 18 && id <= 21) || id == 46) return Shown::time_of_day;
  const bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return date ? Shown::date : Shown::number;
}

class Workbook {
 public:
  explicit Workbook(const Archive& archive) : archive_(archive) {
    read_sheet_list();
    if (archive.has("xl/styles.xml")) read_styles();
    if (archive.has("xl/sharedStrings.xml")) read_strings();
  }

  [[nodiscard]] Table table(const std::optional<std::string>& wanted) const {
    std::vector<std::string> names;
    const Sheet* chosen = nullptr;
    for (const Sheet& sheet : sheets_) {
      names.push_back(sheet.name);
      if (wanted ? lowercase(sheet.name) == lowercase(*wanted)
                 : chosen == nullptr || archive_.size(sheet.part) > archive_.size(chosen->part))
        chosen = &sheet;
    }
    const Origin origin{archive_.file()};
    if (chosen == nullptr) fail_unknown(origin, "sheet", wanted.value_or(""), names);
    Table table(origin.file, fmt::format("a workbook, sheet \"{}\"", chosen->name));
    table.typed = true;
    table.from_1904 = from_1904_;
    read_cells(chosen->part, table);
    const auto rivals = std::ranges::count_if(sheets_, [&](const Sheet& sheet) {
      return archive_.size(sheet.part) > archive_.size(chosen->part) / 20;
    });
    if (!wanted && rivals > 1) {
      table.warnings.push_back(located(
          origin, fmt::format("of the sheets {}, only the largest, {}, is read; `sheet` chooses",
                              fmt::join(names, ", "), chosen->name)));
    }
    return table;
  }

 private:
  struct Sheet {
    std::string name;
    std::string part;
  };

  /// Of a part that is held whole beside the cells.
  void walk_part(const std::string& part, const XmlVisitor& visitor) const {
    if (archive_.size(part) > most_workbook_part_bytes)
      fail({archive_.file()}, "{} unpacks to more than the limit of {} MB", part,
           most_workbook_part_bytes >> 20);
    walk_xml(archive_, part, visitor);
  }

  void check_count(std::size_t size, int most, std::string_view things) const {
    if (std::cmp_greater(size, most))
      fail({archive_.file()}, "the workbook has more than the limit of {} {}", most, things);
  }

  void read_sheet_list() {
    std::map<std::string, std::string, std::less<>> parts;
    const auto relation = [&](const XmlElement& element) {
      // Many sheets may name one target, and no real one is this long.
      const std::string target(element["Target"].substr(0, 1000));
      parts[std::string(element["Id"])] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
      check_count(parts.size(), most_archive_members, "parts");
    };
    walk_part("xl/_rels/workbook.xml.rels", {relation});
    const auto entry = [&](const XmlElement& element) {
      const std::string_view epoch = trim(element["date1904"]);
      from_1904_ |= element.name == "workbookPr" && (epoch == "1" || epoch == "true");
      if (element.name == "sheet")
        sheets_.push_back({std::string(element["name"]), parts[std::string(element["id"])]});
      check_count(sheets_.size(), most_archive_members, "sheets");
    };
    walk_part("xl/workbook.xml", {entry});
  }

  void read_styles() {
    std::map<int, Shown> custom;
    bool of_cells = false;
    const auto open = [&](const XmlElement& element) {
      const int id = element.index("numFmtId");
      of_cells |= element.name == "cellXfs";
      if (element.name == "numFmt") custom.emplace(id, shown_by_code(element["formatCode"]));
      if (element.name == "xf" && of_cells)
        styles_.push_back(custom.contains(id) ? custom[id] : shown_by_id(id));
    };
    const auto close = [&](std::string_view name, std::string_view) {
      of_cells &= name != "cellXfs";
    };
    walk_part("xl/styles.xml", {open, close});
  }

  void read_strings() {
    const auto open = [&](const XmlElement& element) {
      if (element.name != "si") return;
      string_ends_.push_back(string_ends_.back());
      check_count(string_ends_.size() - 1, most_rows, "texts");
    };
    const auto close = [&](std::string_view name, std::string_view text) {
      if (name != "t" || string_ends_.size() == 1) return;
      strings_ += text;
      string_ends_.back() = static_cast<std::uint32_t>(strings_.size());
    };
    walk_part("xl/sharedStrings.xml", {open, close});
    strings_.shrink_to_fit();
  }

  [[nodiscard]] std::string text_of(const std::string& value, std::string_view type,
                                    int style) const {
    if (type == "s") {
      const int index = index_in(value);
      if (index < 0 || index + 1 >= count(string_ends_)) return "#REF!";
      return strings_.substr(string_ends_[index], string_ends_[index + 1] - string_ends_[index]);
    }
    if (type == "b") return value == "1" ? "TRUE" : "FALSE";
    const Shown shown = style >= 0 && style < count(styles_) ? styles_[style] : Shown::number;
    if (shown == Shown::number || !(type.empty() || type == "n")) return value;
    const double days = parse_number(value).value_or(-1);
    if (days < 0 || days > 2e6) return value;
    const long minutes = std::lround(days * 1440);
    if (days < 2) return fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
    const std::string stamp = format_stamp({spreadsheet_clock(days, from_1904_)});
    return minutes % 1440 == 0 ? stamp.substr(0, 10) : stamp;
  }

  void read_cells(const std::string& part, Table& table) const {
    int line = 0;
    int column = 0;
    int style = 0;
    std::string type;
    std::string value;
    const auto open = [&](const XmlElement& element) {
      if (element.name == "row") {
        const int stated = std::max(element.index("r"), line + 1);
        if (stated > line + 1) table.end_row(line + 1);
        line = stated;
        column = 0;
      }
      if (element.name != "c") return;
      int place = 0;
      for (const char letter : element["r"].substr(0, 3))
        place = letter >= 'A' && letter <= 'Z' ? 26 * place + (letter - 'A' + 1) : place;
      for (++column; column < place; ++column) table.add_cell("");
      type = element["t"];
      style = element.index("s");
      value.clear();
    };
    const auto close = [&](std::string_view name, std::string_view text) {
      if (name == "v" || name == "t") table.check_row_bytes((value += text).size());
      if (name == "c") table.add_cell(text_of(value, type, style));
      if (name == "row") table.end_row(line);
    };
    walk_xml(archive_, part, {open, close});
  }

  const Archive& archive_;
  std::vector<Sheet> sheets_;
  std::vector<Shown> styles_;
  std::string strings_;  ///< The shared texts, end to end.
  std::vector<std::uint32_t> string_ends_{0};
  bool from_1904_ = false;
};

}  // namespace

bool is_workbook(const Archive& archive) { return archive.has("xl/workbook.xml"); }

Table parse_workbook(const Archive& archive, const std::optional<std::string>& sheet) {
  return Workbook(archive).table(sheet);
}

}  // namespace firmgrid
