#include "input/case/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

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

}  // namespace

Origin origin_of(const toml::source_region& source) {
  if (!source.path) return {};
  const bool argument = source.path->starts_with("--set ");
  return {*source.path, argument ? 0 : static_cast<int>(source.begin.line)};
}

double number_in(const toml::node& node, const Range& range, std::string_view key) {
  if (!node.is_number()) fail_value(node, key, "a number");
  const double value = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                         : node.as_floating_point()->get();
  const bool above = range.low_open ? value > range.low : value >= range.low;
  const bool below = range.high_open ? value < range.high : value <= range.high;
  if (!above || !below) fail_value(node, key, range.wording);
  if (std::isfinite(value) && std::abs(value) > largest_figure) {
    if (range.high == infinity && !range.high_open) return infinity;
    fail_value(node, key, "at most 1e18 in size");
  }
  return value;
}

CaseTable::CaseTable(const toml::node& node, std::string path, Keys keys)
    : table_(node.as_table()), path_(std::move(path)), origin_(origin_of(node.source())) {
  if (table_ == nullptr) fail_value(node, path_, "a table");
  for (const auto& [key, value] : *table_) {
    if (std::ranges::count(keys, key.str()) == 0) {
      fail_unknown(origin_of(key.source()), "key", key.str(), {keys.begin(), keys.end()}, path_);
    }
  }
}

Origin CaseTable::origin(std::string_view key) const {
  return has(key) ? origin_of(find(key)->source()) : origin_;
}

std::string CaseTable::path(std::string_view key) const {
  return path_.empty() ? std::string(key) : fmt::format("{}.{}", path_, key);
}

std::optional<double> CaseTable::number(std::string_view key, const Range& range) const {
  return has(key) ? std::optional(number_in(*find(key), range, path(key))) : std::nullopt;
}

std::optional<int> CaseTable::integer(std::string_view key, int least, int most) const {
  const auto value = number(key, any_number);
  if (!value) return std::nullopt;
  if (*value != std::floor(*value) || *value < least || *value > most) {
    fail_value(*find(key), path(key), fmt::format("a whole number from {} to {}", least, most));
  }
  return static_cast<int>(*value);
}

std::optional<bool> CaseTable::flag(std::string_view key) const {
  if (!has(key)) return std::nullopt;
  if (!find(key)->is_boolean()) fail_value(*find(key), path(key), "true or false");
  return find(key)->as_boolean()->get();
}

std::optional<std::string> CaseTable::text(std::string_view key) const {
  if (!has(key)) return std::nullopt;
  if (!find(key)->is_string()) fail_value(*find(key), path(key), "text in quotes");
  const std::string& value = find(key)->as_string()->get();
  if (std::ranges::any_of(value, [](unsigned char c) { return c < ' ' || c == 0x7F; })) {
    fail(origin(key), "{} holds a control character; in a path, write / for \\", path(key));
  }
  return value;
}

int CaseTable::position_in(std::string_view key, std::span<const std::string_view> names) const {
  const auto letters = [](std::string_view name) {
    std::string plain(name);
    std::erase_if(plain, [](char c) { return c == '-' || c == '_'; });
    return plain;
  };
  const auto found = std::ranges::find(names, letters(text(key).value_or("")), letters);
  if (found == names.end()) {
    fail_value(*find(key), path(key), fmt::format("one of \"{}\"", fmt::join(names, "\", \"")));
  }
  return static_cast<int>(found - names.begin());
}

CaseTable CaseTable::table(std::string_view key, Keys keys) const {
  if (has(key)) return {*find(key), path(key), keys};
  static const toml::table empty;
  CaseTable absent(empty, path(key), keys);
  absent.origin_ = origin_;
  return absent;
}

std::vector<CaseTable> CaseTable::tables(std::string_view key, Keys keys) const {
  std::vector<CaseTable> result;
  if (!has(key)) return result;
  const toml::array* list = find(key)->as_array();
  if (list == nullptr) fail(origin(key), "write each {0} under [[{0}]], in double brackets", key);
  for (const toml::node& node : *list) {
    const auto name = toml::node_view(node)["name"].value<std::string>();
    result.emplace_back(node, name ? fmt::format("{}.{}", key, *name) : std::string(key), keys);
  }
  return result;
}

const toml::array& CaseTable::points(std::string_view key, std::size_t least,
                                     std::string_view meaning) const {
  const toml::array* list = find(key)->as_array();
  const auto is_pair = [](const toml::node& n) {
    return n.is_array() && n.as_array()->size() == 2;
  };
  if (list == nullptr || list->size() < least || !std::all_of(list->begin(), list->end(), is_pair))
    fail(origin(key), "{} must be a list of [{}] points", path(key), meaning);
  return *list;
}

void CaseTable::require(std::string_view key, std::string_view why) const {
  if (!has(key)) fail(origin_, "{} is missing{}{}", path(key), why.empty() ? "" : ": ", why);
}

}  // namespace firmgrid
