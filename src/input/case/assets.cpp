// Reads the loads, generators, renewables, storage, grid connections and demand response.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/input_limits.hpp"
#include "case/cost_curve.hpp"
#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

Load read_load(const CaseTable& table, const CaseContext& context) {
  Load load;
  load.power = table.number("power", not_negative).value_or(1);
  load.profile = context.profile(table, "profile");
  const double power_factor = table.number("power_factor", positive_share).value_or(1);
  load.reactive_power = load.power * std::tan(std::acos(power_factor));
  return load;
}

std::vector<CurvePoint> read_cost_curve(const CaseTable& table) {
  std::vector<CurvePoint> curve;
  if (!table.has("cost_curve")) return curve;
  const std::string path = table.path("cost_curve");
  for (const toml::node& node : table.points("cost_curve", 0, "power, cost an hour")) {
    const toml::array& point = *node.as_array();
    curve.push_back({number_in(point[0], not_negative, "a power in " + path),
                     number_in(point[1], any_number, "a cost in " + path)});
  }
  check_convex(curve, table.origin("cost_curve"));
  return curve;
}

Generator read_generator(const CaseTable& table, const CaseContext& context) {
  constexpr Range convex{0, infinity, false, true,
                         "zero or more, as a concave cost is not allowed"};
  Generator generator;
  generator.capacity = table.number("capacity", not_negative).value_or(0);
  generator.build = context.build(table, "build");
  generator.marginal_cost = context.price(table, "marginal_cost");
  generator.quadratic_cost = table.number("quadratic_cost", convex).value_or(0);
  generator.fixed_cost = table.number("fixed_cost", any_number).value_or(0);
  generator.cost_curve = read_cost_curve(table);
  generator.ramp = table.number("ramp", limit_or_inf).value_or(infinity);
  generator.reactive_ratio = table.number("reactive_ratio", not_negative).value_or(0.75);
  generator.emission_rate = table.number("emission_rate", not_negative).value_or(0);
  generator.min_load = table.number("min_load", share).value_or(0);
  return generator;
}

Renewable read_renewable(const CaseTable& table, CaseContext& context) {
  Renewable renewable;
  renewable.profile = context.profile(table, "profile");
  renewable.capacity = table.number("capacity", not_negative).value_or(0);
  renewable.build = context.build(table, "build");
  renewable.marginal_cost = context.price(table, "marginal_cost");
  renewable.curtailment_cost = context.price(table, "curtailment_cost");
  renewable.min_power_factor = table.number("min_power_factor", positive_share).value_or(1);
  read_wake(table, context, renewable);
  return renewable;
}

Storage read_storage(const CaseTable& table, const CaseContext& context) {
  Storage storage;
  storage.power = table.number("power", not_negative).value_or(0);
  storage.energy = table.number("energy", not_negative).value_or(0);
  const CaseTable build = table.table("build", {"power", "energy"});
  storage.build_power = context.build(build, "power");
  storage.build_energy = context.build(build, "energy");
  storage.hours = table.number("hours", positive);
  if (storage.hours && (storage.build_power || storage.build_energy)) {
    // The size without a table of its own follows the other, at no further cost.
    if (!storage.build_power) storage.build_power = Build{.origin = table.origin("hours")};
    if (!storage.build_energy) storage.build_energy = Build{.origin = table.origin("hours")};
  }
  storage.charge_efficiency = table.number("charge_efficiency", positive_share).value_or(1);
  storage.discharge_efficiency = table.number("discharge_efficiency", positive_share).value_or(1);
  storage.self_discharge = table.number("self_discharge", share_below_one).value_or(0);
  storage.soc_min = table.number("soc_min", share).value_or(0);
  storage.soc_max = table.number("soc_max", share).value_or(1);
  if (storage.soc_min > storage.soc_max) {
    fail(table.origin("soc_min"), "{} ({:g}) is above soc_max ({:g})", table.path("soc_min"),
         storage.soc_min, storage.soc_max);
  }
  storage.throughput_cost = context.price(table, "throughput_cost", not_negative);
  return storage;
}

GridConnection read_grid(const CaseTable& table, const CaseContext& context) {
  GridConnection grid;
  grid.buy_price = context.price(table, "buy_price");
  grid.sell_price = context.price(table, "sell_price");
  grid.import_limit = table.number("import_limit", limit_or_inf).value_or(infinity);
  const double export_limit = table.number("export_limit", limit_or_inf).value_or(infinity);
  grid.export_limit = table.has("sell_price") ? export_limit : 0;
  grid.emission_rate = table.number("emission_rate", not_negative).value_or(0);
  return grid;
}

DemandResponse read_response(const CaseTable& table, const CaseContext& context) {
  table.require("capacity", "how much demand may be cut");
  DemandResponse response;
  response.capacity = table.number("capacity", not_negative).value_or(0);
  response.profile = context.profile(table, "profile");
  response.price = context.price(table, "price");
  return response;
}

std::size_t points_of(const Asset& /*asset*/) { return 0; }
std::size_t points_of(const Generator& generator) { return generator.cost_curve.size(); }
std::size_t points_of(const Renewable& plant) { return plant.wake ? plant.wake->facets.size() : 0; }

/// Gives assets their names and buses, and keeps the names apart.
class Placer {
 public:
  Placer(const CaseTable& root, CaseContext& context) : root_(root), context_(context) {
    const Network& network = context.study.network;
    for (int bus = 0; bus < count(network.buses); ++bus)
      bus_indices_.emplace(network.buses[bus].name, bus);
  }

  template <class Kind, class Reader>
  void read(std::string_view kind, Keys keys, Reader reader, std::vector<Kind>& assets) {
    // A load is never in a plan, so it may share its name with an asset of another kind.
    auto& names = kind == "load" ? load_names_ : other_names_;
    for (const Kind& from_file : assets) names.emplace(from_file.name, from_file.origin);
    const std::vector<CaseTable> tables = root_.tables(kind, keys);
    for (const CaseTable& table : tables) tally(table);
    for (const CaseTable& table : tables) {
      Kind asset = reader(table, context_);
      if ((points_ += copies(table) * points_of(asset)) > most_curve_points)
        fail(table.origin(), "with this, cost curves and facets pass the limit of {} in all",
             most_curve_points);
      for (const Asset& place : places(table, kind)) {
        if (const auto [other, fresh] = names.emplace(place.name, place.origin); !fresh) {
          fail(table.origin("name"), "the name \"{}\" is already taken, at {}:{}", place.name,
               other->second.file, other->second.line);
        }
        static_cast<Asset&>(asset) = place;
        assets.push_back(asset);
      }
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
    if (table.has("build") && (candidates_ += copies(table)) > most_candidates)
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
    const std::string name = table.text("name").value_or(std::string(kind));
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
  Study& study = context.study;
  Placer placer(root, context);
  placer.read("load", {"name", "bus", "power", "profile", "power_factor"}, read_load, study.loads);
  placer.read("generator",
              {"name", "bus", "capacity", "build", "marginal_cost", "quadratic_cost", "fixed_cost",
               "cost_curve", "ramp", "reactive_ratio", "emission_rate", "min_load"},
              read_generator, study.generators);
  placer.read("renewable",
              {"name", "bus", "profile", "capacity", "build", "marginal_cost", "curtailment_cost",
               "min_power_factor", "wake"},
              read_renewable, study.renewables);
  placer.read("storage",
              {"name", "bus", "power", "energy", "build", "hours", "charge_efficiency",
               "discharge_efficiency", "self_discharge", "soc_min", "soc_max", "throughput_cost"},
              read_storage, study.storages);
  placer.read(
      "grid",
      {"name", "bus", "buy_price", "sell_price", "import_limit", "export_limit", "emission_rate"},
      read_grid, study.grids);
  placer.read("demand_response", {"name", "bus", "capacity", "profile", "price"}, read_response,
              study.responses);
}

}  // namespace firmgrid
