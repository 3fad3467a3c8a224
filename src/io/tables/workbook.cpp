// Office Open XML spreadsheets (ECMA-376), as far as their cells' values.
#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "history/clock.hpp"
#include "io/input_limits.hpp"
#include "io/tables/formats.hpp"
#include "io/text.hpp"

namespace firmgrid {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

struct Element {
  std::string_view name;
  const char** attributes;

  std::string_view operator[](std::string_view key) const {
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
      if (without_prefix(pair[0]) == key) return pair[1];
    }
    return {};
  }
  [[nodiscard]] int index(std::string_view key) const { return index_in((*this)[key]); }
  static int index_in(std::string_view text) {
    const double number = parse_number(text).value_or(none);
    return number >= 0 && number < 1e9 ? static_cast<int>(number) : none;
  }
};

/// Streams one part of the workbook through Expat.
struct XmlWalk {
  std::function<void(const Element&)> on_open;
  std::function<void(std::string_view name, std::string_view text)> on_close = [](auto, auto) {};

  void run(const Archive& archive, const std::string& part) {
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> owner(XML_ParserCreate(nullptr),
                                                                        XML_ParserFree);
    parser = owner.get();
    origin = {archive.file()};
    set_handlers();
    const auto feed = [&](std::string_view piece) {
      const auto status = XML_Parse(parser, piece.data(), count(piece), piece.empty() ? 1 : 0);
      if (failure) std::rethrow_exception(failure);
      if (status != XML_STATUS_OK) fail(origin, "the workbook is damaged, in {}", part);
    };
    archive.stream(part, feed);
    feed({});
  }

  void set_handlers() {
    XML_SetUserData(parser, this);
    XML_SetElementHandler(
        parser,
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [&](XmlWalk& walk) {
            if (++walk.depth > most_nesting)
              fail(walk.origin, "the workbook nests deeper than the limit of {}", most_nesting);
            walk.text.clear();
            walk.on_open({without_prefix(name), attributes});
          });
        },
        [](void* self, const char* name) {
          guarded(self, [&](XmlWalk& walk) {
            --walk.depth;
            walk.on_close(without_prefix(name), walk.text);
          });
        });
    XML_SetCharacterDataHandler(parser, [](void* self, const char* piece, int length) {
      guarded(self, [&](XmlWalk& walk) { walk.text.append(piece, length); });
    });
    // No workbook has one, and its entities could unfold without end.
    XML_SetStartDoctypeDeclHandler(parser, [](void* self, auto, auto, auto, int) {
      XML_StopParser(static_cast<XmlWalk*>(self)->parser, XML_FALSE);
    });
  }

  /// An exception may not pass through C.
  template <class Step>
  static void guarded(void* self, const Step& step) {
    XmlWalk& walk = *static_cast<XmlWalk*>(self);
    try {
      if (!walk.failure) step(walk);
    } catch (...) {
      walk.failure = std::current_exception();
      XML_StopParser(walk.parser, XML_FALSE);
    }
  }

  XML_Parser parser = nullptr;
  Origin origin;
  std::string text;
  int depth = 0;
  std::exception_ptr failure;
};

enum class Shown { number, date, time_of_day };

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

  void read_sheet_list() {
    std::map<std::string, std::string, std::less<>> parts;
    XmlWalk{[&](const Element& element) {
      const std::string target(element["Target"]);
      parts[std::string(element["Id"])] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }}.run(archive_, "xl/_rels/workbook.xml.rels");
    XmlWalk{[&](const Element& element) {
      if (element.name == "workbookPr")
        from_1904_ = element["date1904"] == "1" || element["date1904"] == "true";
      if (element.name == "sheet")
        sheets_.push_back({std::string(element["name"]), parts[std::string(element["id"])]});
    }}.run(archive_, "xl/workbook.xml");
  }

  void read_styles() {
    std::map<int, Shown> custom;
    bool of_cells = false;
    XmlWalk{[&](const Element& element) {
              const int id = element.index("numFmtId");
              of_cells |= element.name == "cellXfs";
              if (element.name == "numFmt")
                custom.emplace(id, shown_by_code(element["formatCode"]));
              if (element.name == "xf" && of_cells)
                styles_.push_back(custom.contains(id) ? custom[id] : shown_by_id(id));
            },
            [&](std::string_view name, std::string_view) { of_cells &= name != "cellXfs"; }}
        .run(archive_, "xl/styles.xml");
  }

  void read_strings() {
    bool phonetic = false;
    XmlWalk{[&](const Element& element) {
              if (element.name == "si") strings_.emplace_back();
              if (count(strings_) > most_rows)
                fail({archive_.file()}, "the workbook has over {} texts", most_rows);
              phonetic |= element.name == "rPh";
            },
            [&](std::string_view name, std::string_view text) {
              if (name == "t" && !phonetic && !strings_.empty()) strings_.back() += text;
              phonetic &= name != "rPh";
            }}
        .run(archive_, "xl/sharedStrings.xml");
  }

  [[nodiscard]] std::string text_of(const std::string& value, std::string_view type,
                                    int style) const {
    if (type == "s") {
      const int index = Element::index_in(value);
      return index >= 0 && index < count(strings_) ? strings_[index] : "#REF!";
    }
    if (type == "b") return value == "1" ? "TRUE" : "FALSE";
    const Shown shown = style >= 0 && style < count(styles_) ? styles_[style] : Shown::number;
    if (shown == Shown::number || !(type.empty() || type == "n")) return value;
    const double days = parse_number(value).value_or(-1);
    if (days < 0 || days > 2e6) return value;
    const long minutes = std::lround(days * 1440);
    if (days < 2) return fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
    const std::string stamp = format_stamp({spreadsheet_clock(days + (from_1904_ ? 1462 : 0))});
    return minutes % 1440 == 0 ? stamp.substr(0, 10) : stamp;
  }

  void read_cells(const std::string& part, Table& table) const {
    int line = 0;
    int column = 0;
    int style = 0;
    std::string type;
    std::string value;
    const auto open = [&](const Element& element) {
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
      if (name == "v" || name == "t") value += text;
      if (name == "c") table.add_cell(text_of(value, type, style));
      if (name == "row") table.end_row(line);
    };
    XmlWalk{open, close}.run(archive_, part);
  }

  const Archive& archive_;
  std::vector<Sheet> sheets_;
  std::vector<Shown> styles_;
  std::vector<std::string> strings_;
  bool from_1904_ = false;
};

}  // namespace

bool is_workbook(const Archive& archive) { return archive.has("xl/workbook.xml"); }

Table parse_workbook(const Archive& archive, const std::optional<std::string>& sheet) {
  return Workbook(archive).table(sheet);
}

}  // namespace firmgrid
