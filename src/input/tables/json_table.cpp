#include <algorithm>
#include <map>

#include "base/input_limits.hpp"
#include "files/json_document.hpp"
#include "input/tables/formats.hpp"

namespace firmgrid {
namespace {

using Node = nlohmann::json;

/// Parsed, a value takes 16 bytes and each of the other parts up to 100, however short its text.
void check_json_size(std::string_view text, const std::string& file) {
  int line = 1;
  int values = 0;
  int parts = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\n') ++line;
    if (quoted) {
      if (c == '\\') ++i;
      quoted = c != '"';
      continue;
    }
    quoted = c == '"';
    const bool opens = c == '[' || c == '{';
    if ((opens || c == ',') && ++values > most_json_values)
      fail({file, line}, "this JSON has more than the limit of {} values; save it as CSV",
           most_json_values);
    if ((opens || quoted) && ++parts > most_json_parts)
      fail({file, line},
           "this JSON has more than the limit of {} keys, texts, lists and objects; save it as CSV",
           most_json_parts);
  }
}

std::string cell_text(const Node& value) {
  if (value.is_null() || value.is_structured()) return "";
  return value.is_string() ? value.get<std::string>() : value.dump();
}

bool is_flat(const Node& node) {
  return node.is_structured() && !node.empty() &&
         std::none_of(node.begin(), node.end(), [](const Node& n) { return n.is_structured(); });
}

bool keyed_by_time(const Node& node) {
  return node.is_object() && !node.empty() && node.begin().key().find_first_of("0123456789") == 0;
}

/// Of a list of numbers, a list or map of records, or a map of columns; else 0.
std::size_t cells_as_table(const Node& node) {
  if (node.is_array() && is_flat(node)) return node.size();
  if (!node.is_structured()) return 0;
  std::size_t cells = 0;
  for (const Node& part : node) {
    const bool record = node.is_array() || keyed_by_time(node);
    if (record ? !part.is_structured()
               : !is_flat(part) || !(part.is_array() || keyed_by_time(part)))
      return 0;
    cells += part.size() + 1;
  }
  return cells;
}

const Node* largest_table(const Node& node) {
  if (cells_as_table(node) > 0) return &node;
  const Node* largest = nullptr;
  for (auto part = node.begin(); node.is_structured() && part != node.end(); ++part) {
    const Node* found = largest_table(*part);
    if (found != nullptr &&
        (largest == nullptr || cells_as_table(*found) > cells_as_table(*largest)))
      largest = found;
  }
  return largest;
}

void add_json_note(std::string_view parent, std::string_view key, const Node& value, Table& table) {
  table.add_cell(fmt::format("# {:.500}/{:.500}: {:.2000}", parent, key, cell_text(value)));
  table.end_row(0);
}

/// A row of key and value for each, with the key that holds them in front.
void add_json_notes(const Node& node, const std::string& parent, const Node* body, Table& table) {
  if (&node == body || !node.is_object()) return;
  for (const auto& [key, value] : node.items()) {
    add_json_notes(value, key, body, table);
    if (!value.is_structured()) add_json_note(parent, key, value, table);
    // GeoJSON's point, in which east comes before north.
    if (parent == "geometry" && key == "coordinates" && value.is_array() && value.size() >= 2 &&
        is_flat(value)) {
      add_json_note(parent, "longitude", value[0], table);
      add_json_note(parent, "latitude", value[1], table);
    }
  }
}

void add_json_records(const Node& body, Table& table) {
  std::map<std::string, int> titles;
  for (const Node& record : body) {
    for (auto field = record.begin(); record.is_object() && field != record.end(); ++field) {
      titles.emplace(field.key(), 0);
      if (count(titles) > most_columns)
        fail({table.file}, "the records have more keys than the limit of {} columns", most_columns);
    }
  }
  // Each record gets a cell for every key of any other.
  const std::size_t cells = (titles.size() + 1) * (body.size() + 1);
  if (titles.size() * body.size() > most_cells)
    fail({table.file}, "the table is larger than the limit of {} cells", most_cells);
  table.reserve(table.rows() + cells, 0);
  if (body.is_object()) table.add_cell("time");
  for (const auto& title : titles) table.add_cell(title.first);
  table.end_row(0);
  int number = 0;
  for (const auto& [key, record] : body.items()) {
    if (body.is_object()) table.add_cell(key);
    if (record.is_object()) {
      for (const auto& title : titles) table.add_cell(cell_text(record.value(title.first, Node())));
    } else if (record.is_null()) {
      table.add_cell("null");
    } else {
      for (const Node& value : record) table.add_cell(cell_text(value));
    }
    table.end_row(++number);
  }
}

void add_json_columns(const Node& body, Table& table) {
  const Node& first = body.front();
  if (first.is_object()) table.add_cell("time");
  for (const auto& [title, column] : body.items()) {
    if (column.size() != first.size() || column.type() != first.type())
      fail({table.file}, "\"{}\" has {} values, but \"{}\" has {}", title, column.size(),
           body.begin().key(), first.size());
    table.add_cell(title);
  }
  table.end_row(0);
  int number = 0;
  for (const auto& entry : first.items()) {
    if (first.is_object()) table.add_cell(entry.key());
    for (const Node& column : body) {
      const std::string text =
          cell_text(first.is_object() ? column.value(entry.key(), Node()) : column[number]);
      table.add_cell(text.empty() ? "null" : text);
    }
    table.end_row(++number);
  }
}

}  // namespace

Table parse_json_table(std::string text, const std::string& file) {
  check_json_size(text, file);
  const Node document = parse_json(std::move(text), file);
  const Node* body = largest_table(document);
  if (body == nullptr) fail({file}, "this JSON holds no table");
  Table table(file, "JSON, whose lines are here its records");
  table.typed = true;
  add_json_notes(document, "", body, table);
  if (body->is_array() || keyed_by_time(*body)) {
    add_json_records(*body, table);
  } else {
    add_json_columns(*body, table);
  }
  return table;
}

}  // namespace firmgrid
