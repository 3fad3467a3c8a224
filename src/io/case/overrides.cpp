#include "io/case/overrides.hpp"

#include <algorithm>
#include <array>
#include <sstream>

#include "case/origin.hpp"
#include "io/text.hpp"

namespace firmgrid {
namespace {

constexpr std::array listed_tables{"line",    "load", "generator",      "renewable",
                                   "storage", "grid", "demand_response"};

std::string toml_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    const bool escaped = c == '"' || c == '\\' || (c >= 0 && c < ' ');
    result += escaped ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  return result + "\"";
}

/// Splits at the dots that are outside double quotes.
std::vector<std::string> key_parts(std::string_view key) {
  std::vector<std::string> parts(1);
  bool in_quotes = false;
  for (const char c : key) {
    if (c == '"') {
      in_quotes = !in_quotes;
    } else if (c == '.' && !in_quotes) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string plain(toml::node_view<const toml::node> node) {
  return node.is_integer() ? std::to_string(node.value_or(0LL)) : node.value_or(std::string());
}

class Override {
 public:
  explicit Override(const std::string& assignment) : origin_{"--set " + assignment} {}

  void apply(toml::table& root, std::string_view key, std::string_view value) const {
    const std::vector<std::string> parts = key_parts(key);
    toml::table* table = &root;
    std::size_t next = 0;
    if (parts.size() > 1 && std::ranges::count(listed_tables, parts[0]) > 0) {
      if (parts.size() < 3) fail(origin_, "name the {0} too, as in {0}.NAME.KEY=VALUE", parts[0]);
      table = &listed_table(root, parts[0], parts[1]);
      next = 2;
    }
    for (; next + 1 < parts.size(); ++next) {
      if (!table->contains(parts[next])) put(*table, parts[next], "{}");
      table = table->get(parts[next])->as_table();
      if (table == nullptr) fail(origin_, "\"{}\" is not a table, so it has no keys", parts[next]);
    }
    put(*table, parts.back(), value);
  }

 private:
  /// Everything is parsed under the argument's name, so that later errors point at it.
  void put(toml::table& table, const std::string& key, std::string_view value) const {
    toml::table parsed;
    for (const std::string& spelling : {std::string(value), toml_string(value)}) {
      try {
        parsed = toml::parse(toml_string(key) + " = " + spelling, std::string_view(origin_.file));
      } catch (const toml::parse_error&) {
        continue;
      }
      if (parsed.size() == 1) break;
    }
    if (parsed.size() != 1) fail(origin_, "this is not valid UTF-8 text");
    table.erase(key);
    const auto entry = parsed.begin();
    entry->second.visit([&](auto& node) { table.insert(entry->first, std::move(node)); });
  }

  toml::table& listed_table(toml::table& root, const std::string& kind,
                            const std::string& name) const {
    if (!root.contains(kind)) put(root, kind, "[]");
    toml::array* list = root.get(kind)->as_array();
    if (list == nullptr) fail(origin_, "the case does not list its {0}s under [[{0}]]", kind);
    std::vector<std::string> known;
    for (toml::node& node : *list) {
      if (!node.is_table()) continue;
      const toml::table& entry = *node.as_table();
      const std::string from = plain(entry["from"]);
      const std::string to = plain(entry["to"]);
      known.push_back(kind == "line" ? fmt::format("{}-{}", from, to) : plain(entry["name"]));
      if (known.back() == name || (kind == "line" && fmt::format("{}-{}", to, from) == name)) {
        return *node.as_table();
      }
    }
    const std::vector<std::string_view> ends = split(name, '-');
    if (kind != "line" || ends.size() != 2) fail_unknown(origin_, kind, name, known);
    // A line that only the network file has so far: amend it.
    toml::table holder;
    put(holder, kind,
        fmt::format("{{ from = {}, to = {} }}", toml_string(ends[0]), toml_string(ends[1])));
    list->push_back(std::move(*holder.get(kind)->as_table()));
    return *list->back().as_table();
  }

  Origin origin_;
};

}  // namespace

void apply_override(toml::table& root, const std::string& assignment) {
  const std::string_view text = assignment;
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || equals == 0) {
    fail({"--set " + assignment}, "write it as KEY=VALUE, such as method.name=deterministic");
  }
  Override(assignment).apply(root, trim(text.substr(0, equals)), trim(text.substr(equals + 1)));
}

}  // namespace firmgrid
