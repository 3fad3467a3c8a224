#include "input/case/asset_entries.hpp"

#include <algorithm>
#include <span>

namespace firmgrid {
namespace {

/// toml++ drops a copy's place in the file, which later messages need, and has no way to set it.
void place_like(toml::node& copy, const toml::node& original) {
  const_cast<toml::source_region&>(copy.source()) = original.source();
}

void place_all_like(toml::node& copy, const toml::node& original) {
  place_like(copy, original);
  if (toml::table* table = copy.as_table()) {
    for (auto&& [key, value] : *table) place_all_like(value, *original.as_table()->get(key));
  } else if (toml::array* list = copy.as_array()) {
    for (std::size_t i = 0; i < list->size(); ++i)
      place_all_like((*list)[i], (*original.as_array())[i]);
  }
}

std::string entry_name(const toml::table& entry, const std::string& kind) {
  return entry.contains("name") ? plain_name(entry["name"]) : kind;
}

bool is_at_several_buses(const toml::table& entry) {
  return entry["bus"].is_array() || plain_name(entry["bus"]) == "all";
}

std::vector<std::string> buses_of_entry(const toml::table& entry,
                                        const std::function<NetworkNames()>& network) {
  const toml::array* list = entry["bus"].as_array();
  if (list == nullptr) return network ? network().buses : std::vector<std::string>();
  std::vector<std::string> buses;
  for (const toml::node& bus : *list) buses.push_back(plain_name(toml::node_view(bus)));
  return buses;
}

toml::table entry_at_buses(const toml::table& entry, std::span<const std::string> buses) {
  toml::table copy = entry;
  place_all_like(copy, entry);
  toml::array list;
  for (const std::string& bus : buses) list.push_back(bus);
  place_like(list, *entry.get("bus"));
  for (toml::node& bus : list) place_like(bus, list);
  copy.insert_or_assign("bus", std::move(list));
  return copy;
}

/// Into the buses before the chosen one, that one, and those after, so the assets keep their order.
toml::table& split_entry(toml::array& list, std::size_t index, std::span<const std::string> buses,
                         std::size_t chosen) {
  const toml::table entry = std::move(*list[index].as_table());
  auto at = list.erase(list.cbegin() + index);
  for (const auto part : {buses.subspan(chosen + 1), buses.subspan(chosen, 1), buses.first(chosen)})
    if (!part.empty()) at = list.insert(at, entry_at_buses(entry, part));
  return *list[chosen == 0 ? index : index + 1].as_table();
}

}  // namespace

std::string plain_name(toml::node_view<const toml::node> node) {
  return node.is_integer() ? std::to_string(node.value_or(0LL)) : node.value_or(std::string());
}

std::vector<toml::table*> asset_entries(toml::array& list, const std::string& kind,
                                        const std::string& name, const Origin& asked_at,
                                        const std::function<NetworkNames()>& network) {
  std::vector<toml::table*> spread;
  std::vector<std::string> known;
  for (std::size_t i = 0; i < list.size(); ++i) {
    toml::table* entry = list[i].as_table();
    if (entry == nullptr) continue;
    const std::string own = known.emplace_back(entry_name(*entry, kind));
    if (own == name && !is_at_several_buses(*entry)) return {entry};
    if (own == name) spread.push_back(entry);
    if (!name.starts_with(own + "@") || !is_at_several_buses(*entry)) continue;
    const std::vector<std::string> buses = buses_of_entry(*entry, network);
    for (std::size_t b = 0; b < buses.size(); ++b) {
      if (known.emplace_back(fmt::format("{}@{}", own, buses[b])) == name)
        return {&split_entry(list, i, buses, b)};
    }
  }
  if (!spread.empty()) return spread;
  if (network && name.find(':') != std::string::npos &&
      std::ranges::count(network().assets, name) > 0) {
    fail(asked_at,
         "\"{}\" comes from the network file, and has no keys in the case; change it there", name);
  }
  fail_unknown(asked_at, kind, name, known);
}

}  // namespace firmgrid
