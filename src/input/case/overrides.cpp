#include "input/case/overrides.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <span>

#include "base/text.hpp"
#include "input/case/asset_entries.hpp"
#include "input/case/nesting.hpp"
#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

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

bool is_asset_table(const std::string& key) {
  return std::ranges::count(asset_types(), key, &AssetType::name) > 0;
}

/// Takes the "#2" off a line's name. 0 if there is none.
int take_circuit(std::string_view& name) {
  const std::size_t mark = name.rfind('#');
  int circuit = 0;
  if (mark == std::string_view::npos ||
      std::from_chars(name.data() + mark + 1, name.data() + name.size(), circuit).ptr !=
          name.data() + name.size() ||
      circuit < 1)
    return 0;
  name = name.substr(0, mark);
  return circuit;
}

class Override {
 public:
  Override(const std::string& assignment, const std::function<NetworkNames()>& network)
      : origin_(argument_origin("--set", assignment)), network_(network) {}

  void apply(toml::table& root, std::string_view key, std::string_view value) const {
    const std::vector<std::string> parts = key_parts(key);
    const std::string& kind = parts[0];
    if (parts.size() == 1 || (kind != "line" && !is_asset_table(kind))) {
      put_below(root, parts, value);
      return;
    }
    if (parts.size() < 3) fail(origin_, "name the {0} too, as in {0}.NAME.KEY=VALUE", kind);
    if (!root.contains(kind)) put(root, kind, "[]");
    toml::array* list = root.get(kind)->as_array();
    if (list == nullptr) fail(origin_, "the case does not list its {0}s under [[{0}]]", kind);
    const std::vector<toml::table*> entries =
        kind == "line" ? std::vector{&line_entry(*list, parts[1], bool(root["network"]["file"]))}
                       : asset_entries(*list, kind, parts[1], origin_, network_);
    for (toml::table* entry : entries) put_below(*entry, std::span(parts).subspan(2), value);
  }

 private:
  void put_below(toml::table& top, std::span<const std::string> parts,
                 std::string_view value) const {
    toml::table* table = &top;
    for (const std::string& part : parts.first(parts.size() - 1)) {
      if (!table->contains(part)) put(*table, part, "{}");
      table = table->get(part)->as_table();
      if (table == nullptr) fail(origin_, "\"{}\" is not a table, so it has no keys", part);
    }
    put(*table, parts.back(), value);
  }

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

  /// By "1-2", or as a result names it: "line:1-2", and "line:1-2#2" for a second circuit.
  toml::table& line_entry(toml::array& list, const std::string& name, bool has_file) const {
    std::string_view buses = name;
    take_prefix(buses, "line:");
    const int circuit = take_circuit(buses);
    std::vector<std::string> known;
    int parallel = 0;
    for (toml::node& node : list) {
      if (!node.is_table()) continue;
      const toml::table& entry = *node.as_table();
      const std::string from = plain_name(entry["from"]);
      const std::string to = plain_name(entry["to"]);
      known.push_back(fmt::format("{}-{}", from, to));
      const std::array spellings{known.back(), fmt::format("{}-{}", to, from)};
      if (std::ranges::count(spellings, name) > 0) return *node.as_table();
      if (std::ranges::count(spellings, buses) == 0) continue;
      if (std::max(circuit, 1) == (has_file ? entry["circuit"].value_or(1) : ++parallel))
        return *node.as_table();
    }
    const std::vector<std::string_view> ends = split(buses, '-');
    if (ends.size() != 2 || (circuit > 0 && !has_file)) fail_unknown(origin_, "line", name, known);
    // A line that only the network file has so far: amend it.
    toml::table holder;
    put(holder, "line",
        fmt::format("{{ from = {}, to = {} }}", toml_string(ends[0]), toml_string(ends[1])));
    toml::table& amendment = *holder.get("line")->as_table();
    if (has_file && (circuit > 0 || name.starts_with("line:")))
      put(amendment, "circuit", std::to_string(std::max(circuit, 1)));
    list.push_back(std::move(amendment));
    return *list.back().as_table();
  }

  Origin origin_;
  const std::function<NetworkNames()>& network_;
};

}  // namespace

void apply_override(toml::table& root, const std::string& assignment,
                    const std::function<NetworkNames()>& network) {
  check_argument_nesting("--set", assignment);
  const std::string_view text = assignment;
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || equals == 0) {
    fail(argument_origin("--set", text),
         "write it as KEY=VALUE, such as method.name=deterministic");
  }
  Override(assignment, network)
      .apply(root, trim(text.substr(0, equals)), trim(text.substr(equals + 1)));
}

void apply_overrides(toml::table& root, const std::vector<std::string>& assignments,
                     const std::function<NetworkNames()>& network) {
  for (const bool of_assets : {false, true}) {
    for (const std::string_view assignment : assignments) {
      const std::string_view table = trim(assignment.substr(0, assignment.find_first_of(".=")));
      if (is_asset_table(key_parts(table)[0]) == of_assets)
        apply_override(root, std::string(assignment), network);
    }
  }
}

}  // namespace firmgrid
