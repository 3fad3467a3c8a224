// Reads the tables of every kind of asset, and places each asset at its bus.
#include <map>
#include <set>

#include "base/input_limits.hpp"
#include "input/case/sections.hpp"
#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

/// Gives assets their names and buses, and keeps the names apart.
class Placer {
 public:
  Placer(const CaseTable& root, CaseContext& context) : root_(root), context_(context) {
    const Network& network = context.study.network;
    for (int bus = 0; bus < count(network.buses); ++bus)
      bus_indices_.emplace(network.buses[bus].name, bus);
  }

  void read(const AssetType& type) {
    // A load is never in a plan, so it may share its name with an asset of another kind.
    auto& names = type.kind == AssetKind::load ? load_names_ : other_names_;
    for (const Asset* from_file : type.assets(context_.study))
      names.emplace(from_file->name, from_file->origin);
    const std::vector<CaseTable> tables = root_.tables(type.name());
    for (const CaseTable& table : tables) tally(table);
    for (const CaseTable& table : tables) {
      type.add(table, context_.study, [&](const AssetOutline& outline) {
        if ((points_ += copies(table) * outline.points) > most_curve_points)
          fail(table.origin(), "with this, cost curves and facets pass the limit of {} in all",
               most_curve_points);
        std::vector<Asset> placed = places(table, type.name());
        for (const Asset& place : placed) {
          if (const auto [other, fresh] = names.emplace(place.name, place.origin); !fresh) {
            fail(table.origin("name"), "the name \"{}\" is already taken, at {}:{}", place.name,
                 other->second.file, other->second.line);
          }
        }
        return placed;
      });
    }
  }

 private:
  /// How many assets the table stands for: one a bus.
  [[nodiscard]] std::size_t copies(const CaseTable& table) const {
    const toml::node* node = table.find("bus");
    if (node == nullptr) return 1;
    if (const toml::array* list = node->as_array()) return list->size();
    return node->value<std::string>() == "all" ? context_.study.network.buses.size() - 1 : 1;
  }

  void tally(const CaseTable& table) {
    if (table.node().contains("build") && (candidates_ += copies(table)) > most_candidates)
      fail(table.origin(), "with this, the case passes the limit of {} candidates to build",
           most_candidates);
    if ((assets_ += copies(table)) > most_assets)
      fail(table.origin(), "with this, the case passes the limit of {} assets", most_assets);
  }

  [[nodiscard]] int bus_of(const toml::node& node) const {
    const auto known = bus_indices_.find(bus_name(node));
    return known != bus_indices_.end() ? known->second : context_.bus(node);
  }

  [[nodiscard]] std::vector<Asset> places(const CaseTable& table, std::string_view kind) const {
    const Network& network = context_.study.network;
    const std::string name =
        table.get<std::optional<std::string>>("name").value_or(std::string(kind));
    if (name.empty() || name.starts_with("line:")) {
      fail(table.origin("name"), "a name may not be empty or start with \"line:\"");
    }
    const toml::node* node = table.find("bus");
    if (node == nullptr) return {{name, network.slack, table.origin()}};
    std::vector<int> buses;
    if (const toml::array* list = node->as_array()) {
      for (const toml::node& item : *list) buses.push_back(bus_of(item));
    } else if (node->value<std::string>() == "all") {
      for (int bus = 0; bus < count(network.buses); ++bus) {
        if (bus != network.slack) buses.push_back(bus);
      }
    } else {
      return {{name, bus_of(*node), table.origin()}};
    }
    if (buses.empty()) fail(table.origin("bus"), "{} names no bus", table.path("bus"));
    std::vector<Asset> result;
    std::set<int> seen;
    for (const int bus : buses) {
      if (name.size() + network.buses[bus].name.size() > most_name_bytes)
        fail(table.origin("name"), "with its bus, this name is longer than the limit of {} bytes",
             most_name_bytes);
      if (!seen.insert(bus).second) {
        fail(table.origin("bus"), "bus {} is listed twice", network.buses[bus].name);
      }
      result.push_back({fmt::format("{}@{}", name, network.buses[bus].name), bus, table.origin()});
    }
    return result;
  }

  const CaseTable& root_;
  CaseContext& context_;
  std::map<std::string, int> bus_indices_;
  std::size_t assets_ = 0;
  std::size_t candidates_ = 0;
  std::size_t points_ = 0;
  std::map<std::string, Origin> load_names_;
  std::map<std::string, Origin> other_names_;
};

}  // namespace

void read_assets(const CaseTable& root, CaseContext& context) {
  Placer placer(root, context);
  for (const AssetType* type : asset_types()) placer.read(*type);
}

}  // namespace firmgrid
