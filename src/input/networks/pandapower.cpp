#include <complex>
#include <set>

#include "base/input_limits.hpp"
#include "grid/islands.hpp"
#include "input/networks/formats.hpp"
#include "input/networks/pandapower_branches.hpp"
#include "input/networks/pandapower_injections.hpp"
#include "input/networks/supply_paths.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace pandapower {
namespace {

/// Works per unit on 1 MVA and on all buses in service, and converts and prunes at the end.
class NetReader {
 public:
  NetReader(std::string text, std::string file, const NetworkFileOptions& options,
            Warnings& warnings)
      : file_(std::move(file)),
        tables_(std::move(text), file_),
        options_(options),
        saved_(read_saved_options(tables_, file_, options, warnings)),
        units_(options.units_per_mw),
        warnings_(warnings) {}

  NetworkFile read() {
    read_buses();
    read_switches();
    read_branches();
    read_references();
    name_unmodelled();
    drop_unsupplied();
    read_injections(tables_, saved_, options_, net_, omissions_);
    omissions_.report(warnings_);
    convert_units();
    return std::move(net_);
  }

 private:
  void warn(const Origin& origin, std::string_view text) {
    warnings_.push_back(located(origin, text));
  }

  void read_buses() {
    if (count(tables_["bus"]) > most_buses)
      fail({file_}, "the network has more than the limit of {} buses", most_buses);
    for (const Element& bus : tables_["bus"]) {
      if (!tables_.buses.emplace(bus.index, bus.in_service() ? count(net_.buses) : none).second)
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
    fused_ = Islands(count(net_.buses));
    for (const Element& one : tables_["switch"]) {
      const std::string kind = one.text("et");
      const int bus = tables_.bus_of(one);
      if (one["closed"] == 0) open_ends_.emplace(kind + one.reference("element"), bus);
      if (kind != "b" || one["closed"] == 0 || bus == none ||
          tables_.bus_of(one, "element") == none)
        continue;
      Line line{.from = bus, .to = tables_.bus_of(one, "element"), .origin = one.origin};
      const double ohms = std::max(0.0, one.number("z_ohm").value_or(0));
      line.x = ohms / std::hypot(1, saved_.switch_rx_ratio) / std::pow(net_.buses[bus].base_kv, 2);
      line.r = saved_.switch_rx_ratio * line.x;
      if (line.from != line.to && (line.x > 0 || fused_.join(line.from, line.to)))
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
    const int open_end = from_open ? from : to;
    if (saved_.neglect_open_switch_branches && open_ends_.contains({key, open_end})) return;
    const std::complex half = std::complex(line.leakage, line.charging) / 2.0;
    const std::complex drawn = (half + half / (1.0 + half * std::complex(line.r, line.x))) /
                               (to_open ? line.tap * line.tap : 1);
    Bus& bus = net_.buses[to_open ? from : to];
    bus.shunt_active += drawn.real();
    bus.shunt_reactive += drawn.imag();
  }

  void read_branches() {
    const BranchModels models{tables_, saved_, options_.for_power_flow, omissions_};
    for (const Element& line : tables_["line"]) {
      const int from = tables_.bus_of(line, "from_bus");
      const int to = tables_.bus_of(line, "to_bus");
      if (!line.in_service() || std::max(from, to) == none) continue;
      add_branch(models.line(line, net_.buses[from != none ? from : to].base_kv), from, to,
                 "l" + line.index);
    }
    for (const Element& trafo : tables_["trafo"]) {
      const int high = tables_.bus_of(trafo, "hv_bus");
      const int low = tables_.bus_of(trafo, "lv_bus");
      if (!trafo.in_service() || high == none || low == none) continue;
      add_branch(models.transformer(trafo, net_.buses[high].base_kv, net_.buses[low].base_kv), high,
                 low, "t" + trafo.index);
    }
  }

  /// Those at one bus, or at buses that closed switches fuse, are one.
  void read_references() {
    auto sources = tables_.placed("ext_grid");
    for (const auto& [unit, bus] : tables_.placed("gen")) {
      if (unit.is_set("slack")) sources.emplace_back(unit, bus);
    }
    if (sources.empty()) fail({file_}, "no ext_grid or slack generator is in service");
    std::map<int, std::pair<double, double>> held;
    for (const auto& [source, bus] : sources) {
      const double degrees =
          saved_.calculate_voltage_angles ? source.number("va_degree").value_or(0) : 0;
      const auto [first, is_new] =
          held.try_emplace(fused_.of(bus), source.positive("vm_pu"), degrees);
      if (is_new) {
        add_reference(net_, bus, source.positive("vm_pu"), degrees, source.origin);
      } else if (first->second != std::pair(source.positive("vm_pu"), degrees)) {
        omissions_.add({file_}, "of different vm_pu or va_degree at one bus, the first counts",
                       source.name());
      }
    }
  }

  void name_unmodelled() {
    for (const std::string& table : tables_.names()) {
      if (is_one_of(table, "bus line trafo switch load sgen gen extgrid shunt ward storage"))
        continue;
      std::vector<std::string> indices;
      for (const Element& element : tables_[table]) {
        // Tables of costs, drawings and profiles have no such column.
        if (element.has_column("in_service") && element.in_service())
          indices.push_back(element.index);
      }
      if (indices.empty()) continue;
      warn({file_}, fmt::format("not modelled, and left out: {} {}", table, listed(indices)));
      if (is_one_of(table, "trafo3w impedance tcsc dcline vsc")) missing_branches_.push_back(table);
    }
  }

  void drop_unsupplied() {
    const std::vector<int> kept_as = keep_joined_to(net_, {net_.slack});
    const std::vector<std::string>& dropped = net_.left_out;
    if (!dropped.empty() && !missing_branches_.empty())
      fail({file_}, "{} is not modelled, and without it these buses are cut off: {}",
           listed(missing_branches_), listed(dropped));
    if (!dropped.empty())
      warn({file_},
           fmt::format("these buses are cut off, and are left out with all that stands at them: {}",
                       listed(dropped)));
    for (auto& entry : tables_.buses)
      entry.second = entry.second == none ? none : kept_as[entry.second];
    for (int bus = 0; bus < count(net_.buses); ++bus) {
      if (net_.buses[bus].shunt_active != 0)
        net_.idle_conductances.emplace_back(bus, net_.buses[bus].shunt_active * units_);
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
  const NetworkFileOptions& options_;
  SavedOptions saved_;
  double units_;
  Warnings& warnings_;
  Omissions omissions_;
  Islands fused_{0};                                 ///< By closed switches without impedance.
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
