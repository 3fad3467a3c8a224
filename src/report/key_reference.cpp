#include "report/key_reference.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"

namespace firmgrid {
namespace {

constexpr std::string_view reference_opening = R"(# Case reference

<!-- Written by `make reference`, from the tables of keys in the source. -->

A case is one TOML file. Paths in it, and in `--set`, are relative to it. Power is in the case's
`power_unit`, energy in that unit times hours, and every price is per those units. An unknown key, bus,
series or column is an error that names the file, the line and the nearest known name.

A **price** is a number or the name of a series. A **bus** is a whole number or a name.

`firmgrid schema` prints these keys as a [JSON Schema](input-files.md#editors-and-forms).
)";

std::string link_to(std::string_view words, const KeyTable& table) {
  std::string anchor;
  // A table that only joins its parts is told of under the last.
  const KeyTable& titled =
      table.title.empty() && !table.parts.empty() ? *table.parts.back() : table;
  for (const char c : lowercase(titled.title)) {
    if (is_letter(c) || is_digit(c) || contains(" -_", {&c, 1})) anchor += c == ' ' ? '-' : c;
  }
  return anchor.empty() ? std::string(words) : fmt::format("[{}](#{})", words, anchor);
}

std::string range_in_words(std::string_view what, const Range& range) {
  const bool low = range.low > std::numeric_limits<int>::min();
  const bool high = range.high < std::numeric_limits<int>::max();
  if (low && high) {
    return fmt::format("{} in {}{}, {}{}", what, range.low_open ? '(' : '[', range.low, range.high,
                       range.high_open ? ')' : ']');
  }
  if (low) return fmt::format("{} {} {}", what, range.low_open ? ">" : "≥", range.low);
  return high ? fmt::format("{} {} {}", what, range.high_open ? "<" : "≤", range.high)
              : std::string(what);
}

std::string type_in_words(const std::vector<ValueForm>& forms);

std::string type_in_words(const ValueForm& form) {
  using Kind = ValueForm::Kind;
  switch (form.kind) {
    case Kind::number:
      return range_in_words("number", form.range);
    case Kind::whole:
      return range_in_words("integer", form.range);
    case Kind::price:
      return range_in_words("price", form.range);
    case Kind::flag:
      return "true, false";
    case Kind::off:
      return "false";
    case Kind::text:
      return "text";
    case Kind::choice:
    case Kind::word:
      return fmt::format("`\"{}\"`", fmt::join(form.words, "\"`, `\""));
    case Kind::profile:
    case Kind::series:
      return "series";
    case Kind::file:
      return "path";
    case Kind::command:
      return "list of words";
    case Kind::bus:
      return "bus";
    case Kind::date:
      return "date";
    case Kind::points:
      return fmt::format("list of `[{}]`", fmt::join(form.words, ", "));
    case Kind::list:
      return "list of " + (form.items.size() > 1 ? "those" : type_in_words(form.items));
    case Kind::map:
      return type_in_words(form.items) + " by name";
    case Kind::build:
    case Kind::table:
      break;
  }
  return link_to(form.kind == Kind::build ? "build table" : "table", *form.table);
}

std::string type_in_words(const std::vector<ValueForm>& forms) {
  std::string words;
  for (const ValueForm& form : forms) words += (words.empty() ? "" : ", ") + type_in_words(form);
  return words;
}

std::string default_in_words(const KeyDefault& absent, int format) {
  const KeyDefault::Value& value = absent.in_format(format);
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* number = std::get_if<double>(&value))
    return std::isinf(*number) ? "no limit" : fmt::format("{:g}", *number);
  if (const auto* text = std::get_if<std::string_view>(&value))
    return fmt::format("`\"{}\"`", *text);
  return std::string(absent.wording);
}

std::string default_in_words(const KeyDefault& absent) {
  if (absent.is_required) return "required";
  if (!absent.depends_on_format()) return default_in_words(absent, 1);
  return fmt::format("{}; in format 1, {}", default_in_words(absent, 2),
                     default_in_words(absent, 1));
}

/// With those of the tables within it that have no heading of their own.
std::string reference_rows(const KeyTable& table, const std::string& prefix) {
  std::string text;
  for (const Key& key : table.rows) {
    text += fmt::format("| `{}{}` | {} | {} | {} | {} |\n", prefix, key.name,
                        type_in_words(key.type.forms), key.unit, default_in_words(key.absent),
                        key.meaning);
    const KeyTable* inner = table_in(key.type.forms);
    if (inner != nullptr && inner->title.empty())
      text += reference_rows(*inner, fmt::format("{}{}.", prefix, key.name));
  }
  for (const KeyTable* part : table.parts) {
    if (part->title.empty()) text += reference_rows(*part, prefix);
  }
  return text;
}

}  // namespace

std::string key_reference(const KeyTable& keys) {
  std::string text(reference_opening);
  for (const KeyTable* table : keys.tables()) {
    const std::string rows = reference_rows(*table, "");
    if (table->title.empty() || rows.empty()) continue;
    text += fmt::format("\n## {}\n\n{}{}", table->title, table->about,
                        table->about.empty() ? "" : "\n\n");
    text += "| Key | Takes | Unit | Default | Meaning |\n| --- | --- | --- | --- | --- |\n" + rows;
  }
  return text;
}

}  // namespace firmgrid
