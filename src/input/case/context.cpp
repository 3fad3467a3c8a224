#include <algorithm>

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

}  // namespace

std::string bus_name(const toml::node& node) {
  if (node.is_integer()) return std::to_string(node.as_integer()->get());
  std::string name = node.value_or(std::string());
  if (name.empty() || std::ranges::any_of(name, [](unsigned char c) { return c < ' '; })) {
    fail(origin_of(node.source()), "a bus must be a whole number or a name in quotes");
  }
  return name;
}

std::filesystem::path CaseContext::file(const std::string& name) const {
  const std::filesystem::path joined = folder / name;
  InputLog::note(joined);
  // The short spelling reads better in messages, but behind a link ".." leads elsewhere.
  const std::filesystem::path shorter = joined.lexically_normal();
  std::error_code ignored;
  return std::filesystem::equivalent(joined, shorter, ignored) ? shorter : joined;
}

int CaseContext::series(const toml::node& node, std::string_view path) const {
  if (text_in(node, path) == weights_series) {
    fail(origin_of(node.source()), "{} may not name the series that gives days.weights", path);
  }
  return find_by_name(study.history.series, text_in(node, path), "series",
                      origin_of(node.source()));
}

int CaseContext::profile(const toml::node& node, std::string_view path) {
  const int index = series(node, path);
  const Series& named = study.history.series[index];
  if (never_negative.insert(index).second && std::ranges::min(named.values) < 0) {
    fail(named.lowest, "series \"{}\" is negative here, but {} ({}) may not be", named.name, path,
         located(origin_of(node.source()), "its use"));
  }
  return index;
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
