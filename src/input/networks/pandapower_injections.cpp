#include "input/networks/pandapower_injections.hpp"

#include <complex>

#include "input/networks/pandapower_dispatch.hpp"

namespace firmgrid::pandapower {
namespace {

double within(double value, const Element& unit, const char* least, const char* most) {
  return std::min(std::max(value, unit.number(least).value_or(-infinity)),
                  unit.number(most).value_or(infinity));
}

bool varies_with_voltage(const Element& load) {
  constexpr std::array parts{"z", "i", "z_p", "z_q", "i_p", "i_q"};
  return std::ranges::any_of(
      parts, [&](const char* part) { return load.is_set(fmt::format("const_{}_percent", part)); });
}

class InjectionReader {
 public:
  InjectionReader(const Tables& tables, const SavedOptions& saved,
                  const NetworkFileOptions& options, NetworkFile& network, Omissions& omissions)
      : tables_(tables),
        saved_(saved),
        options_(options),
        units_(options.units_per_mw),
        net_(network),
        omissions_(omissions),
        dispatch_(tables, options, omissions) {}

  void read() {
    read_loads();
    read_static_generators();
    read_shunts();
    read_generators();
    read_external_grids();
  }

 private:
  void omit(const Element& element, const std::string& cause) {
    omissions_.add({element.file()}, cause, element.name());
  }

  [[nodiscard]] std::complex<double> power_of(const Element& element, const char* p = "p_mw",
                                              const char* q = "q_mvar") const {
    return std::complex(element[p], element.number(q).value_or(0)) *
           element.number("scaling").value_or(1) * units_;
  }

  /// Of a `gen` or an `sgen`, within its limits if the saved options ask for that.
  std::complex<double> output_of(const Element& unit) {
    double p = unit["p_mw"];
    double q = unit.table == "gen" ? 0 : unit.number("q_mvar").value_or(0);
    if (saved_.enforce_p_lims) p = within(p, unit, "min_p_mw", "max_p_mw");
    if (saved_.enforce_q_lims && unit.table != "gen")
      q = within(q, unit, "min_q_mvar", "max_q_mvar");
    if (unit.is_set("reactive_capability_curve") &&
        (options_.for_power_flow ? saved_.enforce_q_lims : options_.has_reactive_power()))
      omit(unit, "a reactive_capability_curve is not kept, only min_q_mvar and max_q_mvar");
    return std::complex(p, q) * unit.number("scaling").value_or(1) * units_;
  }

  void add_load(const Element& load, int bus, std::complex<double> power) {
    net_.loads.push_back(
        {{load.table + ":" + load.index, bus, load.origin}, power.real(), power.imag()});
  }

  void read_loads() {
    for (const auto& [load, bus] : tables_.placed("load")) {
      if (saved_.voltage_depend_loads && varies_with_voltage(load))
        omit(load, "loads that vary with the voltage are taken as constant");
      if (!load.is_set("controllable") || options_.for_power_flow) {
        add_load(load, bus, power_of(load));
      } else if (options_.use_generators) {
        net_.generators.push_back(dispatch_.generator(load, bus));
        omit(load, "a controllable load is dispatched within its limits, and follows no profile");
      } else {
        add_load(load, bus, power_of(load));
        omit(load, "without the file's generators, a controllable load is taken as fixed");
      }
    }
    for (const auto& [ward, bus] : tables_.placed("ward"))
      add_load(ward, bus, power_of(ward, "ps_mw", "qs_mvar"));
    for (const auto& [storage, bus] : tables_.placed("storage")) {
      net_.setpoints.push_back({bus, -power_of(storage).real(), -power_of(storage).imag()});
      if (!options_.for_power_flow)
        omit(storage, "storage is left out of the plan; give it as a [[storage]]");
    }
  }

  void read_static_generators() {
    for (const auto& [plant, bus] : tables_.placed("sgen")) {
      const auto power = output_of(plant);
      net_.setpoints.push_back({bus, power.real(), power.imag()});
      if (options_.use_generators && plant.is_set("controllable")) {
        net_.generators.push_back(dispatch_.generator(plant, bus));
      } else {
        net_.static_generators.push_back({{"sgen:" + plant.index, bus, plant.origin},
                                          power.real(),
                                          power.imag(),
                                          plant.text("type")});
      }
    }
  }

  void read_shunts() {
    const auto add = [&](const Element& shunt, int bus, double mw, double mvar) {
      net_.buses[bus].shunt_active += mw;
      net_.buses[bus].shunt_reactive -= mvar;
      if (!options_.for_power_flow && (mw != 0 || mvar != 0))
        omit(shunt, "shunts are not part of the linear physics");
    };
    for (const auto& [shunt, bus] : tables_.placed("shunt")) {
      const double bus_kv = net_.buses[bus].base_kv;
      const double kv = shunt.number("vn_kv") ? shunt.positive("vn_kv") : bus_kv;
      const bool tabled = shunt.is_set("step_dependency_table");
      const Element& rated = tabled ? tables_.characteristic(shunt, "step") : shunt;
      const double factor =
          (tabled ? 1 : shunt.number("step").value_or(1)) * std::pow(bus_kv / kv, 2);
      add(shunt, bus, rated["p_mw"] * factor, rated["q_mvar"] * factor);
    }
    for (const auto& [ward, bus] : tables_.placed("ward"))
      add(ward, bus, ward["pz_mw"], ward["qz_mvar"]);
  }

  void read_generators() {
    for (const auto& [unit, index] : tables_.placed("gen")) {
      Bus& bus = net_.buses[index];
      const bool is_slack = unit.is_set("slack");
      net_.setpoints.push_back({index, output_of(unit).real(), 0, is_slack});
      if (bus.v_set > 0 && std::abs(bus.v_set - unit.positive("vm_pu")) > 1e-5)
        omit(unit, "of different vm_pu at one bus, the last counts");
      bus.v_set = unit.positive("vm_pu");
      if (saved_.enforce_q_lims) {
        ReactiveRange& range = net_.reactive_limits[index];
        range.least += unit.number("min_q_mvar").value_or(-infinity) * units_;
        range.most += unit.number("max_q_mvar").value_or(infinity) * units_;
      }
      if (!options_.use_generators) continue;
      bus.v_min = std::max(bus.v_min, unit.number("min_vm_pu").value_or(0));
      bus.v_max = std::min(bus.v_max, unit.number("max_vm_pu").value_or(infinity));
      bus.has_own_source |= is_slack;
      net_.generators.push_back(dispatch_.generator(unit, index));
    }
  }

  /// Without a price it is only a reference bus.
  void read_external_grids() {
    if (!options_.use_generators) return;
    constexpr std::array limits{"min_p_mw", "max_p_mw", "min_q_mvar", "max_q_mvar"};
    for (const auto& [grid, bus] : tables_.placed("ext_grid")) {
      const Element& one = grid;
      if (dispatch_.has_cost(grid)) {
        net_.generators.push_back(dispatch_.generator(grid, bus));
        net_.buses[bus].has_own_source = true;
      } else if (dispatch_.has_costs() || std::ranges::any_of(limits, [&](auto key) {
                   return one.number(key).has_value();
                 })) {
        omit(grid,
             "without a cost an ext_grid supplies nothing, and its limits (max_p_mw and the like) "
             "do not count; give them in a [[grid]]");
      }
      if (grid.is_set("controllable") && options_.has_reactive_power())
        omit(grid, "a controllable ext_grid still holds a fixed voltage");
    }
  }

  const Tables& tables_;
  const SavedOptions& saved_;
  const NetworkFileOptions& options_;
  double units_;
  NetworkFile& net_;
  Omissions& omissions_;
  Dispatch dispatch_;
};

}  // namespace

void read_injections(const Tables& tables, const SavedOptions& saved,
                     const NetworkFileOptions& options, NetworkFile& network,
                     Omissions& omissions) {
  InjectionReader(tables, saved, options, network, omissions).read();
}

}  // namespace firmgrid::pandapower
