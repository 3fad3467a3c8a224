#include <fmt/format.h>

#include <complex>
#include <numbers>
#include <set>

#include "grid/islands.hpp"
#include "io/input_limits.hpp"
#include "io/networks/formats.hpp"
#include "io/networks/pandapower_branches.hpp"
#include "io/tables/titles.hpp"

namespace firmgrid {
namespace pandapower {
namespace {

std::string listed(const std::vector<std::string>& names) {
  const auto shown = std::span(names).first(std::min<std::size_t>(names.size(), 10));
  return fmt::format("{}{}", fmt::join(shown, ", "),
                     names.size() > 10 ? fmt::format(" and {} more", names.size() - 10) : "");
}

/// Works per unit on 1 MVA and on all buses in service, and converts and prunes at the end.
class NetReader {
 public:
  NetReader(std::string text, std::string file, const NetworkFileOptions& options,
            Warnings& warnings)
      : file_(std::move(file)),
        tables_(std::move(text), file_),
        options_(options),
        units_(options.units_per_mw),
        warnings_(warnings) {}

  NetworkFile read() {
    read_buses();
    read_switches();
    read_branches();
    read_slacks();
    name_unmodelled();
    drop_unsupplied();
    read_loads();
    read_static_generators();
    read_shunts();
    read_generators();
    convert_units();
    return std::move(net_);
  }

 private:
  void warn(const Origin& origin, std::string_view text) {
    warnings_.push_back(located(origin, text));
  }

  /// `none` if it is out of service.
  [[nodiscard]] int bus_of(const Element& element, std::string_view column = "bus") const {
    const auto found = buses_.find(element.reference(column));
    if (found == buses_.end())
      fail(element.origin, "{} is {}, but there is no such bus", column, element.reference(column));
    return found->second;
  }

  /// Those in service, with their buses.
  [[nodiscard]] std::vector<std::pair<const Element&, int>> placed(const std::string& table) const {
    std::vector<std::pair<const Element&, int>> result;
    for (const Element& element : tables_[table]) {
      if (element.in_service() && bus_of(element) != none)
        result.emplace_back(element, bus_of(element));
    }
    return result;
  }

  void read_buses() {
    if (count(tables_["bus"]) > most_buses)
      fail({file_}, "the network has more than the limit of {} buses", most_buses);
    for (const Element& bus : tables_["bus"]) {
      if (!buses_.emplace(bus.index, bus.in_service() ? count(net_.buses) : none).second)
        fail(bus.origin, "it is listed twice");
      if (!bus.in_service()) continue;
      // pandapower writes 0 and 2 for limits that were never set.
      const double low = bus.number("min_vm_pu").value_or(0);
      const double high = bus.number("max_vm_pu").value_or(2);
      net_.buses.push_back({bus.index, bus.positive("vn_kv"), low == 0 ? 0.9 : low,
                            high == 2 ? 1.1 : high, bus.origin});
    }
  }

  void read_switches() {
    Islands joined(count(net_.buses));
    for (const Element& one : tables_["switch"]) {
      const std::string kind = one.text("et");
      const int bus = bus_of(one);
      if (one["closed"] == 0) open_ends_.emplace(kind + one.reference("element"), bus);
      if (kind != "b" || one["closed"] == 0 || bus == none || bus_of(one, "element") == none)
        continue;
      Line line{.from = bus, .to = bus_of(one, "element"), .origin = one.origin};
      // pandapower's switches have twice as much resistance as reactance.
      line.x =
          one.number("z_ohm").value_or(0) / std::sqrt(5) / std::pow(net_.buses[bus].base_kv, 2);
      line.r = 2 * line.x;
      if (line.from != line.to && (line.x > 0 || joined.join(line.from, line.to)))
        net_.lines.push_back(line);
    }
  }

  /// One that is open at one end still draws its charging or its core's losses from the other.
  void add_branch(Line line, int from, int to, const std::string& key) {
    const bool from_open = from == none || open_ends_.contains({key, from});
    const bool to_open = to == none || open_ends_.contains({key, to});
    std::tie(line.from, line.to) = std::pair(from, to);
    if (!from_open && !to_open) net_.lines.push_back(line);
    if (from_open == to_open) return;
    const std::complex half = std::complex(line.leakage, line.charging) / 2.0;
    const std::complex drawn = (half + half / (1.0 + half * std::complex(line.r, line.x))) /
                               (to_open ? line.tap * line.tap : 1);
    Bus& bus = net_.buses[to_open ? from : to];
    bus.shunt_active += drawn.real();
    bus.shunt_reactive += drawn.imag();
  }

  void read_branches() {
    for (const Element& line : tables_["line"]) {
      const int from = bus_of(line, "from_bus");
      const int to = bus_of(line, "to_bus");
      if (!line.in_service() || std::max(from, to) == none) continue;
      add_branch(line_model(line, net_.buses[from != none ? from : to].base_kv, tables_.hertz),
                 from, to, "l" + line.index);
    }
    for (const Element& trafo : tables_["trafo"]) {
      const int high = bus_of(trafo, "hv_bus");
      const int low = bus_of(trafo, "lv_bus");
      if (!trafo.in_service() || high == none || low == none) continue;
      add_branch(
          transformer_model(trafo, net_.buses[high].base_kv, net_.buses[low].base_kv, warnings_),
          high, low, "t" + trafo.index);
    }
  }

  /// Further external grids are tied to the first by ideal transformers, which hold their voltages.
  void read_slacks() {
    auto slacks = placed("ext_grid");
    for (const auto& [unit, bus] : placed("gen")) {
      if (unit.number("slack") == 1) slacks.emplace_back(unit, bus);
    }
    if (slacks.empty()) fail({file_}, "no ext_grid or slack generator is in service");
    net_.slack = slacks[0].second;
    net_.slack_voltage = slacks[0].first.positive("vm_pu");
    net_.slack_degrees = slacks[0].first.number("va_degree").value_or(0);
    std::set<int> tied{net_.slack};
    for (const auto& [grid, bus] : slacks) {
      if (!tied.insert(bus).second) continue;
      const double degrees = net_.slack_degrees - grid.number("va_degree").value_or(0);
      net_.lines.push_back({.from = net_.slack,
                            .to = bus,
                            .tap = net_.slack_voltage / grid.positive("vm_pu"),
                            .shift_radians = degrees * std::numbers::pi / 180,
                            .origin = grid.origin});
      warn(grid.origin,
           fmt::format("there is one slack bus, {}, so this one is joined to it without impedance",
                       net_.buses[net_.slack].name));
    }
  }

  void name_unmodelled() {
    for (const std::string& table : tables_.names()) {
      if (is_one_of(table,
                    "bus line trafo switch load sgen gen extgrid shunt ward storage polycost "
                    "measurement group"))
        continue;
      std::vector<std::string> indices;
      for (const Element& element : tables_[table]) {
        // Tables of results, drawings and profiles have no such column.
        const bool acts = element.has_column("in_service")
                              ? element.in_service()
                              : table == "pwl_cost" && options_.use_generators;
        if (acts) indices.push_back(element.index);
      }
      if (indices.empty()) continue;
      warn({file_}, fmt::format("not modelled, and left out: {} {}", table, listed(indices)));
      if (is_one_of(table, "trafo3w impedance tcsc dcline")) missing_branches_.push_back(table);
    }
  }

  void drop_unsupplied() {
    Islands islands(count(net_.buses));
    for (const Line& line : net_.lines) islands.join(line.from, line.to);
    std::vector<int> kept_as;
    std::vector<Bus> kept;
    std::vector<std::string> dropped;
    for (int bus = 0; bus < count(net_.buses); ++bus) {
      const bool supplied = islands.of(bus) == islands.of(net_.slack);
      kept_as.push_back(supplied ? count(kept) : none);
      supplied ? kept.push_back(net_.buses[bus]) : dropped.push_back(net_.buses[bus].name);
    }
    if (!dropped.empty() && !missing_branches_.empty())
      fail({file_}, "{} is not modelled, and without it these buses are cut off: {}",
           listed(missing_branches_), listed(dropped));
    if (!dropped.empty())
      warn({file_},
           fmt::format("these buses are cut off, and are left out with all that stands at them: {}",
                       listed(dropped)));
    net_.buses = std::move(kept);
    net_.slack = kept_as[net_.slack];
    for (auto& entry : buses_) entry.second = entry.second == none ? none : kept_as[entry.second];
    for (Line& line : net_.lines)
      std::tie(line.from, line.to) = std::pair(kept_as[line.from], kept_as[line.to]);
    std::erase_if(net_.lines, [](const Line& line) { return line.from == none; });
    for (int bus = 0; bus < count(net_.buses); ++bus) {
      if (net_.buses[bus].shunt_active != 0)
        net_.idle_conductances.emplace_back(bus, net_.buses[bus].shunt_active * units_);
    }
  }

  [[nodiscard]] std::complex<double> power_of(const Element& element, const char* p = "p_mw",
                                              const char* q = "q_mvar") const {
    return std::complex(element[p], element.number(q).value_or(0)) *
           element.number("scaling").value_or(1) * units_;
  }

  void read_loads() {
    std::vector<std::string> dependent;
    const auto add = [&](const std::string& table, const char* p, const char* q) {
      for (const auto& [load, bus] : placed(table)) {
        const auto power = power_of(load, p, q);
        net_.loads.push_back(
            {{table + ":" + load.index, bus, load.origin}, power.real(), power.imag()});
        for (const std::string part : {"z", "i", "z_p", "z_q", "i_p", "i_q"}) {
          if (load.number("const_" + part + "_percent").value_or(0) == 0) continue;
          dependent.push_back(load.index);
          break;
        }
      }
    };
    add("load", "p_mw", "q_mvar");
    add("ward", "ps_mw", "qs_mvar");
    if (!dependent.empty())
      warn({file_}, fmt::format("loads that vary with the voltage are taken as constant: load {}",
                                listed(dependent)));
    for (const auto& [storage, bus] : placed("storage")) {
      net_.setpoints.push_back({bus, -power_of(storage).real(), -power_of(storage).imag()});
      if (!options_.for_power_flow)
        warn(storage.origin, "it is left out of the plan; give it as a [[storage]]");
    }
  }

  void read_static_generators() {
    for (const auto& [plant, bus] : placed("sgen")) {
      const auto power = power_of(plant);
      net_.setpoints.push_back({bus, power.real(), power.imag()});
      if (options_.use_generators && plant.number("controllable") == 1) {
        add_generator(plant, "sgen", bus);
      } else {
        net_.static_generators.push_back({{"sgen:" + plant.index, bus, plant.origin},
                                          power.real(),
                                          power.imag(),
                                          plant.text("type")});
      }
    }
  }

  void read_shunts() {
    for (const auto& [shunt, index] : placed("shunt")) {
      Bus& bus = net_.buses[index];
      const double kv = shunt.number("vn_kv") ? shunt.positive("vn_kv") : bus.base_kv;
      const double factor = shunt.number("step").value_or(1) * std::pow(bus.base_kv / kv, 2);
      bus.shunt_active += shunt["p_mw"] * factor;
      bus.shunt_reactive -= shunt["q_mvar"] * factor;
      if (shunt.number("step_dependency_table") == 1)
        warn(shunt.origin, "its table of steps is not modelled; they are taken as even");
    }
    for (const auto& [ward, bus] : placed("ward")) {
      net_.buses[bus].shunt_active += ward["pz_mw"];
      net_.buses[bus].shunt_reactive -= ward["qz_mvar"];
    }
    if (!options_.for_power_flow && !(placed("shunt").empty() && placed("ward").empty()))
      warn({file_}, "shunts are not part of the linear physics");
  }

  [[nodiscard]] const Element* cost_of(const Element& unit, const std::string& table) const {
    for (const Element& cost : tables_["poly_cost"]) {
      if (cost.text("et") == table && cost.reference("element") == unit.index) return &cost;
    }
    return nullptr;
  }

  void add_generator(const Element& unit, const std::string& table, int bus) {
    Generator generator{{table + ":" + unit.index, bus, unit.origin}};
    const auto limit = [&](const char* column, double otherwise) {
      return unit.number(column).value_or(otherwise) * units_;
    };
    generator.capacity = limit("max_p_mw", unit.number("p_mw").value_or(0));
    generator.min_output = std::max(0.0, limit("min_p_mw", 0));
    generator.max_reactive = limit("max_q_mvar", infinity);
    generator.min_reactive = limit("min_q_mvar", -infinity);
    if (generator.min_output > generator.capacity ||
        generator.min_reactive > generator.max_reactive)
      fail(unit.origin, "a lower limit of its power is above the upper");
    if (const Element* cost = cost_of(unit, table)) {
      generator.fixed_cost = cost->number("cp0_eur").value_or(0);
      generator.marginal_cost.constant = cost->number("cp1_eur_per_mw").value_or(0) / units_;
      generator.quadratic_cost = cost->number("cp2_eur_per_mw2").value_or(0) / (units_ * units_);
      if (generator.quadratic_cost < 0)
        fail(cost->origin, "the cost is concave: its square term is negative");
    } else {
      warn(unit.origin, "it has no poly_cost, so it runs for free");
    }
    net_.generators.push_back(generator);
  }

  void read_generators() {
    for (const auto& [unit, bus] : placed("gen")) {
      net_.setpoints.push_back({bus, power_of(unit).real(), 0});
      net_.buses[bus].v_set = unit.positive("vm_pu");
      if (options_.use_generators) add_generator(unit, "gen", bus);
    }
    for (const auto& [grid, bus] : placed("ext_grid")) {
      if (!options_.use_generators) break;
      // Without a price and a limit it is only the slack bus.
      if (cost_of(grid, "ext_grid") != nullptr && grid.number("max_p_mw"))
        add_generator(grid, "ext_grid", bus);
    }
  }

  void convert_units() {
    for (Line& line : net_.lines) {
      for (double* impedance : {&line.r, &line.x}) *impedance /= units_;
      for (double* power : {&line.rating, &line.charging, &line.leakage}) *power *= units_;
    }
    for (Bus& bus : net_.buses) {
      for (double* power : {&bus.shunt_active, &bus.shunt_reactive}) *power *= units_;
    }
  }

  std::string file_;
  Tables tables_;
  NetworkFileOptions options_;
  double units_;
  Warnings& warnings_;
  std::map<std::string, int> buses_;
  std::set<std::pair<std::string, int>> open_ends_;  ///< A branch, such as "l12", and a bus.
  std::vector<std::string> missing_branches_;
  NetworkFile net_{"pandapower"};
};

}  // namespace
}  // namespace pandapower

NetworkFile parse_pandapower(std::string text, const std::string& file,
                             const NetworkFileOptions& options, Warnings& warnings) {
  return pandapower::NetReader(std::move(text), file, options, warnings).read();
}

}  // namespace firmgrid
