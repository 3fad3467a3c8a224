#include <cmath>
#include <numbers>

#include "grid/islands.hpp"
#include "input/networks/formats.hpp"
#include "input/networks/matpower_generators.hpp"
#include "input/networks/omissions.hpp"
#include "input/networks/supply_paths.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace matpower {
namespace {

constexpr double radians_a_degree = std::numbers::pi / 180;

/// As MATPOWER's `makeAang`: two zeros are no limit, and nor is a full turn.
void read_angle_limits(const Row& row, Line& line) {
  const double least = row.optional(angmin);
  const double most = row.optional(angmax);
  if (least == 0 && most == 0) return;
  if (least > most) fail(row.origin, "angmin ({:g}) is above angmax ({:g})", least, most);
  if (least >= 360 || most <= -360) fail(row.origin, "angmin and angmax leave no angle");
  if (least > -360) line.min_radians = least * radians_a_degree;
  if (most < 360) line.max_radians = most * radians_a_degree;
}

class CaseReader {
 public:
  CaseReader(const std::filesystem::path& file, const Origin& asked_at,
             const NetworkFileOptions& options, Warnings& warnings)
      : tables_(file, asked_at),
        options_(options),
        units_(options.units_per_mw),
        warnings_(warnings) {}

  NetworkFile read() {
    read_buses();
    read_branches();
    if (options_.use_generators)
      network_.generators = read_generators(tables_, options_, warnings_);
    try {
      read_setpoints();
    } catch (const InputError&) {
      // A case that plans does not need them.
      if (options_.for_power_flow) throw;
    }
    choose_references();
    read_dc_lines();
    name_other_fields();
    omissions_.report(warnings_);
    drop_empty_islands(network_, options_.spared_buses, warnings_);
    return std::move(network_);
  }

 private:
  /// What decides whether a bus is a reference.
  struct Role {
    int type = load_bus;
    double degrees = 0;
    bool has_generator = false;
    bool has_running_generator = false;
  };

  void warn(const Origin& origin, std::string_view text) {
    warnings_.push_back(located(origin, text));
  }

  void read_buses() {
    bool warn_of_shunts = !options_.for_power_flow;
    for (const Row& row : tables_.rows("bus")) {
      const double type = row[bus_type];
      if (type < load_bus || type > isolated_bus || type != std::floor(type))
        fail(row.origin, "the bus's type must be 1, 2, 3 or 4, not {:g}", type);
      const int index = type == isolated_bus ? none : count(network_.buses);
      tables_.add_bus(row, index);
      const bool has_load = row[pd] != 0 || row[qd] != 0;
      if (index == none) {
        if (has_load) warn(row.origin, "this bus is out of service (type 4), and so is its load");
        continue;
      }
      Bus& bus = network_.buses.emplace_back(Bus{fmt::format("{}", row[bus_i]), row[base_kv],
                                                 row.limit(vmin), row.limit(vmax), row.origin,
                                                 row[gs] * units_, row[bs] * units_});
      const bool states_voltage = std::isfinite(row.optional(vm) + row.optional(va));
      const double degrees = states_voltage ? row.optional(va) : 0;
      bus.stated_magnitude = states_voltage ? row.optional(vm) : 0;
      bus.stated_radians = degrees * radians_a_degree;
      roles_.push_back({static_cast<int>(type), degrees});
      if (has_load) {
        network_.loads.push_back(
            {{"load:" + bus.name, index, row.origin}, row[pd] * units_, row[qd] * units_});
      }
      if ((row[gs] != 0 || row[bs] != 0) && std::exchange(warn_of_shunts, false))
        warn(row.origin, "shunts (Gs, Bs), here and below, are not part of the linear physics");
    }
    if (network_.buses.empty()) fail({tables_.file}, "mpc.bus has no bus in service");
  }

  [[nodiscard]] double base_power() const {
    const std::vector<Row> base = tables_.rows("baseMVA");
    if (base.size() != 1) fail({tables_.file}, "mpc.baseMVA must be one number");
    const double mva = base[0][{1, "baseMVA"}];
    if (mva <= 0) fail(base[0].origin, "baseMVA must be positive");
    return mva * units_;
  }

  void read_branches() {
    const double base = base_power();
    for (const Row& row : tables_.rows("branch")) {
      Line line{.from = tables_.bus(row, fbus), .to = tables_.bus(row, tbus), .origin = row.origin};
      if (row[br_status] == 0 || line.from == none || line.to == none) continue;
      if (row[br_status] != 1) {
        omissions_.add(row.origin, "a status that is neither 0 nor 1 is taken as in service",
                       fmt::format("branch {}-{}", row[fbus], row[tbus]));
      }
      line.r = row[br_r] / base;
      line.x = row[br_x] / base;
      line.charging = row[br_b] * base;
      if (row[ratio] < 0) fail(row.origin, "the tap ratio is negative ({:g})", row[ratio]);
      if (row[ratio] > 0) line.tap = row[ratio];
      line.shift_radians = row[angle] * std::numbers::pi / 180;
      const double rating = row.limit(rate_a);
      if (rating < 0) fail(row.origin, "the rating (rateA) is negative ({:g})", rating);
      if (rating > 0) line.rating = rating * units_;
      if (!options_.for_power_flow) read_angle_limits(row, line);
      network_.lines.push_back(line);
    }
  }

  void read_setpoints() {
    for (const Row& row : tables_.rows_if_any("gen")) {
      const int bus = tables_.bus(row, gen_bus);
      if (bus == none) continue;
      roles_[bus].has_generator = true;
      if (row[gen_status] <= 0) continue;
      roles_[bus].has_running_generator = true;
      if (options_.for_power_flow)
        network_.setpoints.push_back({bus, row[pg] * units_, row[qg] * units_, true});
      if (roles_[bus].type == load_bus) continue;
      if (row[vg] <= 0) fail(row.origin, "the voltage setpoint (Vg) must be positive");
      network_.buses[bus].v_set = row[vg];
    }
  }

  /// By island, its first bus of that type with a generator in service.
  [[nodiscard]] std::map<int, int> first_running(int type, Islands& islands) const {
    std::map<int, int> first;
    for (int bus = 0; bus < count(roles_); ++bus) {
      if (roles_[bus].type == type && roles_[bus].has_running_generator)
        first.emplace(islands.of(bus), bus);
    }
    return first;
  }

  /// As in MATPOWER, a bus of type 3 without a generator in service yields to the others, or else
  /// to the first of type 2. In a plan it does not yield to that, as the case may supply it.
  void choose_references() {
    Islands islands(count(roles_));
    for (const Line& line : network_.lines) islands.join(line.from, line.to);
    std::map<int, int> chosen = first_running(reference_bus, islands);
    const std::map<int, int> stand_ins =
        options_.for_power_flow ? first_running(voltage_bus, islands) : std::map<int, int>();
    for (int bus = 0; bus < count(roles_); ++bus) {
      const Role& role = roles_[bus];
      if (role.type != reference_bus) continue;
      const Bus& idle = network_.buses[bus];
      const int island = islands.of(bus);
      if (!role.has_running_generator && stand_ins.contains(island) &&
          chosen.emplace(*stand_ins.find(island)).second)
        take_as_reference(chosen[island]);
      if (!role.has_running_generator && chosen.contains(island)) {
        warn(idle.origin,
             fmt::format("reference bus {} has no generator in service, so bus {} takes its place",
                         idle.name, network_.buses[chosen[island]].name));
        continue;
      }
      take_as_reference(bus);
      if (role.has_generator && !role.has_running_generator &&
          (options_.for_power_flow || options_.use_generators)) {
        warn(idle.origin,
             fmt::format("reference bus {} has no generator in service, but still holds the "
                         "voltage and {}",
                         idle.name,
                         options_.for_power_flow ? "balances the power"
                                                 : "supplies the losses of the AC check"));
      }
    }
    if (network_.slack != none || stand_ins.empty()) return;
    take_as_reference(
        std::ranges::min_element(stand_ins, {}, [](auto& one) { return one.second; })->second);
    warn(network_.buses[network_.slack].origin,
         "no bus is of type 3, so this first one of type 2 is the slack bus");
  }

  void take_as_reference(int index) {
    Bus& bus = network_.buses[index];
    bus.has_own_source = options_.use_generators && roles_[index].has_generator;
    const double stated = bus.stated_magnitude > 0 ? bus.stated_magnitude : 1;
    add_reference(network_, index, bus.v_set > 0 ? bus.v_set : stated, roles_[index].degrees,
                  bus.origin);
  }

  void read_dc_lines() {
    for (const Row& row : tables_.rows_if_any("dcline")) {
      if (row[dcline_status] <= 0) continue;
      if (!options_.for_power_flow) fail(row.origin, "DC lines (mpc.dcline) are not modelled");
      omissions_.add(row.origin,
                     "DC lines (mpc.dcline) are left out, as by MATPOWER without toggle_dcline",
                     fmt::format("{}-{}", row[fbus], row[tbus]));
    }
  }

  void name_other_fields() {
    constexpr std::string_view read = "basemva bus branch gen gencost dcline dclinecost";
    constexpr std::string_view labels_and_results =
        "version areas busname gentype genfuel genname branchname name f et success iterations "
        "order x mu raw var lin nle nli qdc om";
    constexpr std::string_view for_optimisation =
        "a l u n h cw fparm z0 zl zu reserves if softlims userconstraints";
    for (const std::string& field : tables_.fields()) {
      if (is_one_of(field, read) || is_one_of(field, labels_and_results) ||
          (options_.for_power_flow && is_one_of(field, for_optimisation)))
        continue;
      omissions_.add({tables_.file}, "these fields are not read", "mpc." + field);
    }
  }

  Tables tables_;
  const NetworkFileOptions& options_;
  double units_;
  Warnings& warnings_;
  Omissions omissions_;
  std::vector<Role> roles_;
  NetworkFile network_{"MATPOWER"};
};

}  // namespace
}  // namespace matpower

NetworkFile read_matpower(const std::filesystem::path& file, const Origin& asked_at,
                          const NetworkFileOptions& options, Warnings& warnings) {
  return matpower::CaseReader(file, asked_at, options, warnings).read();
}

}  // namespace firmgrid
