#include <algorithm>
#include <cmath>

#include "case/build_keys.hpp"
#include "files/file_guard.hpp"
#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

template <class Named>
int find_by_name(const std::vector<Named>& items, const std::string& name, std::string_view kind,
                 const Origin& origin) {
  const auto found = std::ranges::find(items, name, &Named::name);
  if (found != items.end()) return static_cast<int>(found - items.begin());
  std::vector<std::string> known;
  known.reserve(items.size());
  for (const Named& item : items) known.push_back(item.name);
  fail_unknown(origin, kind, name, known);
}

void refuse_negative(const Series& series, const CaseTable& table, std::string_view key) {
  if (std::ranges::min(series.values) < 0) {
    fail(series.lowest, "series \"{}\" is negative here, but {} ({}) may not be", series.name,
         table.path(key), located(table.origin(key), "its use"));
  }
}

}  // namespace

std::string bus_name(const toml::node& node) {
  if (node.is_integer()) return std::to_string(node.as_integer()->get());
  std::string name = node.value_or(std::string());
  if (name.empty() || std::ranges::any_of(name, [](unsigned char c) { return c < ' '; })) {
    fail(origin_of(node.source()), "a bus must be a whole number or a name in quotes");
  }
  return name;
}

std::filesystem::path CaseContext::file(const CaseTable& table, std::string_view key) const {
  const std::filesystem::path joined = folder / table.text(key).value_or("");
  InputLog::note(joined);
  // The short spelling reads better in messages, but behind a link ".." leads elsewhere.
  const std::filesystem::path shorter = joined.lexically_normal();
  std::error_code ignored;
  return std::filesystem::equivalent(joined, shorter, ignored) ? shorter : joined;
}

int CaseContext::series(const CaseTable& table, std::string_view key) const {
  const auto name = table.text(key);
  return name ? find_by_name(study.history.series, *name, "series", table.origin(key)) : none;
}

int CaseContext::profile(const CaseTable& table, std::string_view key) const {
  const int index = series(table, key);
  if (index != none) refuse_negative(study.history.series[index], table, key);
  return index;
}

Price CaseContext::price(const CaseTable& table, std::string_view key, const Range& range) const {
  if (!table.has(key) || !table.find(key)->is_string()) {
    return {.constant = table.number(key, range).value_or(0)};
  }
  return {.series = range.low < 0 ? series(table, key) : profile(table, key)};
}

std::optional<Build> CaseContext::build(const CaseTable& table, std::string_view key) const {
  if (!table.has(key)) return std::nullopt;
  return read_build(table.table(key, build_keys), discount_rate);
}

int CaseContext::bus(const toml::node& node) const {
  const std::string name = bus_name(node);
  const Network& network = study.network;
  if (std::ranges::count(network.left_out, name) > 0) {
    fail(origin_of(node.source()),
         "bus {} is cut off: no path of lines in service joins it to the slack bus", name);
  }
  if (network.lines.empty() && network.buses.size() == 1 && name != network.buses[0].name) {
    fail(origin_of(node.source()),
         "unknown bus \"{}\"; a case without lines has the one bus \"{}\", so leave the key out",
         name, network.buses[0].name);
  }
  return find_by_name(network.buses, name, "bus", origin_of(node.source()));
}

}  // namespace firmgrid
