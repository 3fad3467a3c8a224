#include "input/case/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "base/text.hpp"
#include "case/build_keys.hpp"
#include "input/case/sections.hpp"
#include "input/tables/records.hpp"

namespace firmgrid {
namespace {

/// Beyond this the solver would take a figure for infinity.
constexpr double largest_figure = 1e18;

[[noreturn]] void fail_value(const toml::node& node, std::string_view key, std::string_view rule) {
  std::ostringstream found;
  if (node.is_number()) {
    found << fmt::format("{}", node.value_or(0.0));
  } else if (node.is_string()) {
    found << '"' << node.as_string()->get() << '"';
  } else if (node.is_value()) {
    found << toml::node_view(node);
  } else {
    found << (node.is_array() ? "a list" : "a table");
  }
  fail(origin_of(node.source()), "{} must be {}, but is {}", key, rule, found.str());
}

using FormKind = ValueForm::Kind;

/// Of a key's several forms, the one that the value is written in, or else the first.
const ValueForm& form_of(const toml::node& node, const KeyType& type) {
  const auto found = std::ranges::find_if(type.forms, [&](const ValueForm& form) {
    if (form.kind == FormKind::word) return node.value<std::string_view>() == form.words[0];
    if (form.kind == FormKind::flag) return node.is_boolean();
    if (form.kind == FormKind::number || form.kind == FormKind::whole) return node.is_number();
    return (form.kind == FormKind::choice || form.kind == FormKind::text) && node.is_string();
  });
  return found == type.forms.end() ? type.forms[0] : *found;
}

int position_in(const toml::node& node, const std::vector<std::string_view>& names,
                std::string_view key) {
  const auto letters = [](std::string_view name) {
    std::string plain(name);
    std::erase_if(plain, [](char c) { return c == '-' || c == '_'; });
    return plain;
  };
  const auto found = std::ranges::find(names, letters(text_in(node, key)), letters);
  if (found == names.end())
    fail_value(node, key, fmt::format("one of \"{}\"", fmt::join(names, "\", \"")));
  return static_cast<int>(found - names.begin());
}

std::vector<std::string> command_in(const toml::node& node, std::string_view key) {
  const toml::array* words = node.as_array();
  const auto is_word = [](const toml::node& word) {
    return word.is_string() && word.as_string()->get().find('\0') == std::string::npos;
  };
  if (words == nullptr || words->empty() || !std::all_of(words->begin(), words->end(), is_word)) {
    fail(origin_of(node.source()),
         R"({} is run without a shell, so write it as a list of words: ["python3", "simulate.py"])",
         key);
  }
  std::vector<std::string> command;
  for (const toml::node& word : *words) command.push_back(word.as_string()->get());
  return command;
}

Points points_in(const toml::node& node, const ValueForm& form, std::string_view key) {
  const toml::array* list = node.as_array();
  const auto is_pair = [](const toml::node& n) {
    return n.is_array() && n.as_array()->size() == 2;
  };
  if (list == nullptr || count(*list) < form.range.low ||
      !std::all_of(list->begin(), list->end(), is_pair)) {
    fail(origin_of(node.source()), "{} must be a list of [{}] points", key,
         fmt::join(form.words, ", "));
  }
  Points points(list->size());
  for (const int axis : {0, 1}) {
    const std::string_view words = form.words[axis];
    const std::string name = fmt::format("a {} in {}", words.substr(0, words.find(' ')), key);
    for (int i = 0; i < count(points); ++i)
      points[i][axis] = number_in((*(*list)[i].as_array())[axis], form.items[axis].range, name);
  }
  return points;
}

}  // namespace

Origin origin_of(const toml::source_region& source) {
  if (!source.path) return {};
  const bool argument = source.path->starts_with("--set ");
  return {*source.path, argument ? 0 : static_cast<int>(source.begin.line)};
}

double number_in(const toml::node& node, const Range& range, std::string_view path) {
  if (!node.is_number()) fail_value(node, path, "a number");
  const double value = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                         : node.as_floating_point()->get();
  const bool above = range.low_open ? value > range.low : value >= range.low;
  const bool below = range.high_open ? value < range.high : value <= range.high;
  if (!above || !below) fail_value(node, path, range.wording);
  if (std::isfinite(value) && std::abs(value) > largest_figure) {
    if (range.high == infinity && !range.high_open) return infinity;
    fail_value(node, path, "at most 1e18 in size");
  }
  return value;
}

int whole_in(const toml::node& node, int least, int most, std::string_view path) {
  const double value = number_in(node, any_number, path);
  if (value != std::floor(value) || value < least || value > most)
    fail_value(node, path, fmt::format("a whole number from {} to {}", least, most));
  return static_cast<int>(value);
}

std::string text_in(const toml::node& node, std::string_view path) {
  if (!node.is_string()) fail_value(node, path, "text in quotes");
  const std::string& value = node.as_string()->get();
  if (std::ranges::any_of(value, [](unsigned char c) { return c < ' ' || c == 0x7F; }))
    fail(origin_of(node.source()), "{} holds a control character; in a path, write / for \\", path);
  return value;
}

CaseTable::CaseTable(const toml::node& node, std::string path, const KeyTable& keys,
                     CaseContext* context)
    : table_(node.as_table()),
      path_(std::move(path)),
      origin_(origin_of(node.source())),
      keys_(&keys),
      context_(context) {
  if (table_ == nullptr) fail_value(node, path_, "a table");
  for (const auto& [key, value] : *table_) {
    if (keys.find(key.str()) != nullptr) continue;
    std::vector<std::string> known;
    for (const Key* other : keys.all()) known.emplace_back(other->name);
    fail_unknown(origin_of(key.source()), "key", key.str(), known, path_);
  }
}

CaseTable CaseTable::table(std::string_view key, const KeyTable& keys) const {
  if (has(key)) return {*find(key), path(key), keys, context_};
  static const toml::table empty;
  CaseTable absent(empty, path(key), keys, context_);
  absent.origin_ = origin_;
  return absent;
}

CaseTable CaseTable::table(std::string_view key) const {
  return table(key, *table_in(row(key).type.forms));
}

std::vector<CaseTable> CaseTable::tables(std::string_view key) const {
  std::vector<CaseTable> result;
  if (!has(key)) return result;
  const toml::array* list = find(key)->as_array();
  if (list == nullptr) fail(origin(key), "write each {0} under [[{0}]], in double brackets", key);
  const KeyTable& keys = *table_in(row(key).type.forms);
  for (const toml::node& node : *list) {
    const auto name = toml::node_view(node)["name"].value<std::string>();
    result.emplace_back(node, name ? fmt::format("{}.{}", key, *name) : std::string(key), keys,
                        context_);
  }
  return result;
}

std::unique_ptr<Section> CaseTable::section(std::string_view key, const KeyTable& keys) const {
  return std::make_unique<CaseTable>(table(key, keys));
}

const toml::node* CaseTable::find(std::string_view key) const { return table_->get(row(key).name); }

int CaseTable::whole_up_to(std::string_view key, int most) const {
  if (!has(key)) return get<int>(key);
  return whole_in(*find(key), row(key).type.forms[0].range.low, most, path(key));
}

std::vector<NumberRow> CaseTable::file_rows(std::string_view key, std::string_view columns,
                                            std::string_view thing) const {
  Records records(read_table(get<std::filesystem::path>(key), origin(key)), columns,
                  context_->study.warnings);
  std::vector<int> positions;
  for (const std::string_view title : split(columns, ' '))
    positions.push_back(records.required(title, fmt::format("\"{}\"", title)));
  if (records.rows().empty()) fail(records.header(), "this table needs a row for each {}", thing);
  std::vector<NumberRow> rows;
  for (const int row : records.rows()) {
    rows.push_back({.origin = records.origin(row)});
    for (const int column : positions)
      rows.back().numbers.push_back(records.required_number(row, column));
  }
  return rows;
}

Origin CaseTable::origin(std::string_view key) const {
  return !key.empty() && has(key) ? origin_of(find(key)->source()) : origin_;
}

std::string CaseTable::path(std::string_view key) const {
  return path_.empty() ? std::string(key) : fmt::format("{}.{}", path_, key);
}

std::filesystem::path CaseTable::folder() const { return context_->folder; }

bool CaseTable::says(std::string_view key, std::string_view word) const {
  return has(key) && find(key)->value<std::string_view>() == word;
}

bool CaseTable::is_off(std::string_view key) const {
  return has(key) && find(key)->value_exact<bool>() == false;
}

bool CaseTable::has_table(std::string_view key) const { return has(key) && find(key)->is_table(); }

bool CaseTable::has_table_with(std::string_view key, std::string_view inner) const {
  return has_table(key) && find(key)->as_table()->contains(inner);
}

std::vector<std::string> CaseTable::given() const {
  std::vector<std::string> keys;
  for (const auto& [key, value] : *table_) keys.emplace_back(key.str());
  return keys;
}

const Key& CaseTable::row(std::string_view key) const {
  const Key* found = keys_->find(key);
  if (found == nullptr) throw std::logic_error(fmt::format("the key {} has no row", path(key)));
  return *found;
}

Section::Value CaseTable::value(const Key& key) const {
  const toml::node* node = find(key.name);
  if (node == nullptr) return by_default(key);
  const ValueForm& form = form_of(*node, key.type);
  return form.kind == FormKind::word ? by_default(key) : written(key.name, form);
}

/// The one place where a default is taken.
Section::Value CaseTable::by_default(const Key& key) const {
  if (key.absent.is_required) require(key.name, key.absent.wording);
  const ValueForm& form = key.type.forms[0];
  const KeyDefault::Value& absent =
      key.absent.in_format(context_ == nullptr ? 1 : context_->study.format);
  if (const auto* flag = std::get_if<bool>(&absent)) return *flag;
  if (const auto* number = std::get_if<double>(&absent)) {
    if (form.kind == FormKind::price) return Price{.constant = *number};
    return form.kind == FormKind::whole ? Value(static_cast<int>(*number)) : Value(*number);
  }
  const auto* text = std::get_if<std::string_view>(&absent);
  if (text == nullptr) return {};
  if (form.kind != FormKind::choice) return std::string(*text);
  return Chosen{static_cast<int>(std::ranges::find(form.words, *text) - form.words.begin()), *text};
}

Section::Value CaseTable::written(std::string_view key, const ValueForm& form) const {
  const toml::node& node = *find(key);
  switch (form.kind) {
    case FormKind::number:
      return number_in(node, form.range, path(key));
    case FormKind::whole:
      return whole_in(node, form.range.low, form.range.high, path(key));
    case FormKind::flag:
      if (!node.is_boolean()) fail_value(node, path(key), "true or false");
      return node.as_boolean()->get();
    case FormKind::text:
      return text_in(node, path(key));
    case FormKind::choice: {
      const int position = position_in(node, form.words, path(key));
      return Chosen{position, form.words[position]};
    }
    case FormKind::price:
      if (!node.is_string()) return Price{.constant = number_in(node, form.range, path(key))};
      return Price{.series = form.range.low < 0 ? context_->series(node, path(key))
                                                : context_->profile(node, path(key))};
    case FormKind::profile:
    case FormKind::series:
      return context_->profile(node, path(key));
    case FormKind::file:
      return context_->file(text_in(node, path(key)));
    case FormKind::command:
      return command_in(node, path(key));
    case FormKind::points:
      return points_in(node, form, path(key));
    case FormKind::build:
      return read_build(table(key, build_keys), context_->discount_rate);
    default:
      throw std::logic_error(fmt::format("the key {} needs a reader of its own", path(key)));
  }
}

}  // namespace firmgrid
