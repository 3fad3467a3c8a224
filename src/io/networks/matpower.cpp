#include "io/networks/formats.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "case/cost_curve.hpp"
#include "io/networks/matpower_script.hpp"

namespace firmgrid {
namespace {

/// A column of one of MATPOWER's tables, counted from 1 as its manual does.
struct Column {
  int number;
  const char* name;
};

constexpr Column bus_i{1, "bus_i"}, bus_type{2, "type"}, pd{3, "Pd"}, qd{4, "Qd"}, gs{5, "Gs"},
    bs{6, "Bs"}, vm{8, "Vm"}, va{9, "Va"}, base_kv{10, "baseKV"}, vmax{12, "Vmax"},
    vmin{13, "Vmin"};
constexpr Column fbus{1, "fbus"}, tbus{2, "tbus"}, br_r{3, "r"}, br_x{4, "x"}, br_b{5, "b"},
    rate_a{6, "rateA"}, ratio{9, "ratio"}, angle{10, "angle"}, br_status{11, "status"};
constexpr Column gen_bus{1, "bus"}, pg{2, "Pg"}, qg{3, "Qg"}, vg{6, "Vg"}, qmax{4, "Qmax"},
    qmin{5, "Qmin"}, gen_status{8, "status"}, pmax{9, "Pmax"}, pmin{10, "Pmin"};
constexpr Column cost_model{1, "model"}, cost_count{4, "n"};
constexpr Column dcline_status{3, "status"};
constexpr int voltage_bus = 2;
constexpr int reference_bus = 3;
constexpr int isolated_bus = 4;

class Row {
 public:
  Row(const matlab::Matrix& table, int index, const std::string& file)
      : origin{file, table.lines[index]}, table_(table), index_(index) {}

  /// A limit, which may be `Inf`.
  [[nodiscard]] double limit(const Column& column) const {
    if (column.number > table_.columns) {
      fail(origin, "this row has {} columns, but {} should be in column {}", table_.columns,
           column.name, column.number);
    }
    const double value = table_.at(index_, column.number - 1);
    if (std::isnan(value)) fail(origin, "{} is not a number", column.name);
    return value;
  }

  double operator[](const Column& column) const {
    const double value = limit(column);
    if (std::isinf(value)) fail(origin, "{} must be finite", column.name);
    return value;
  }

  Origin origin;

 private:
  const matlab::Matrix& table_;
  int index_;
};

class Reader {
 public:
  Reader(const std::filesystem::path& file, const Origin& asked_at, double units_per_mw,
         Warnings& warnings)
      : file_(file.string()),
        fields_(matlab::run_matpower_script(file, asked_at)),
        units_per_mw_(units_per_mw),
        warnings_(warnings) {}

  NetworkFile read(const NetworkFileOptions& options) {
    read_buses(!options.for_power_flow);
    read_branches();
    if (options.use_generators) read_generators();
    try {
      read_setpoints();
    } catch (const InputError&) {
      // A case that plans does not need them.
      if (options.for_power_flow) throw;
    }
    if (has("dcline")) {
      for (const Row& row : rows("dcline")) {
        if (row[dcline_status] > 0) fail(row.origin, "DC lines (mpc.dcline) are not modelled");
      }
    }
    return std::move(network_);
  }

 private:
  [[nodiscard]] bool has(const std::string& field) const {
    return fields_.values.contains(field) || fields_.unknown.contains(field);
  }

  [[nodiscard]] std::vector<Row> rows(const std::string& field) const {
    if (fields_.unknown.contains(field)) throw InputError(fields_.unknown.at(field));
    if (!has(field)) fail({file_}, "mpc.{} is never set; is this a MATPOWER case?", field);
    const matlab::Matrix& table = fields_.values.at(field);
    std::vector<Row> result;
    result.reserve(table.rows);
    for (int i = 0; i < table.rows; ++i) result.emplace_back(table, i, file_);
    return result;
  }

  void warn(const Origin& origin, std::string_view text) {
    warnings_.push_back(located(origin, text));
  }

  void read_setpoints() {
    const std::vector<Row> buses = rows("bus");
    std::vector<bool> holds_voltage(network_.buses.size());
    for (const Row& row : buses) {
      const int bus = find_bus(row, bus_i);
      if (bus == none) continue;
      holds_voltage[bus] = row[bus_type] == voltage_bus || row[bus_type] == reference_bus;
      if (bus != network_.slack) continue;
      if (row[vm] > 0) network_.slack_voltage = row[vm];
      network_.slack_degrees = row[va];
    }
    for (const Row& row : has("gen") ? rows("gen") : std::vector<Row>()) {
      const int bus = find_bus(row, gen_bus);
      if (row[gen_status] <= 0 || bus == none) continue;
      network_.setpoints.push_back({bus, row[pg] * units_per_mw_, row[qg] * units_per_mw_});
      if (!holds_voltage[bus]) continue;
      if (row[vg] <= 0) fail(row.origin, "the voltage setpoint (Vg) must be positive");
      network_.buses[bus].v_set = row[vg];
      if (bus == network_.slack) network_.slack_voltage = row[vg];
    }
  }

  void read_buses(bool warn_of_shunts) {
    for (const Row& row : rows("bus")) {
      const std::string name = fmt::format("{}", row[bus_i]);
      const bool isolated = row[bus_type] == isolated_bus;
      const int index = isolated ? none : count(network_.buses);
      if (!bus_index_.emplace(name, index).second) fail(row.origin, "bus {} is listed twice", name);
      const bool has_load = row[pd] != 0 || row[qd] != 0;
      if (isolated) {
        if (has_load) warn(row.origin, "this bus is out of service (type 4), and so is its load");
        continue;
      }
      if (row[bus_type] == reference_bus && network_.slack == none) network_.slack = index;
      network_.buses.push_back({name, row[base_kv], row.limit(vmin), row.limit(vmax), row.origin,
                                row[gs] * units_per_mw_, row[bs] * units_per_mw_});
      if (has_load) {
        network_.loads.push_back({{"load:" + name, index, row.origin},
                                  row[pd] * units_per_mw_,
                                  row[qd] * units_per_mw_});
      }
      if ((row[gs] != 0 || row[bs] != 0) && std::exchange(warn_of_shunts, false)) {
        warn(row.origin, "shunts (Gs, Bs), here and below, are not part of the linear physics");
      }
    }
    if (network_.buses.empty()) fail({file_}, "mpc.bus has no bus in service");
  }

  /// `none` for a bus that is out of service.
  [[nodiscard]] int find_bus(const Row& row, const Column& column) const {
    const std::string name = fmt::format("{}", row[column]);
    const auto found = bus_index_.find(name);
    if (found != bus_index_.end()) return found->second;
    std::vector<std::string> known;
    for (const Bus& bus : network_.buses) known.push_back(bus.name);
    fail_unknown(row.origin, "bus", name, known);
  }

  [[nodiscard]] double base_power() const {
    const std::vector<Row> base = rows("baseMVA");
    if (base.size() != 1) fail({file_}, "mpc.baseMVA must be one number");
    const double mva = base[0][{1, "baseMVA"}];
    if (mva <= 0) fail(base[0].origin, "baseMVA must be positive");
    return mva * units_per_mw_;
  }

  void read_branches() {
    const double base = base_power();
    for (const Row& row : rows("branch")) {
      Line line{.from = find_bus(row, fbus), .to = find_bus(row, tbus), .origin = row.origin};
      if (row[br_status] == 0 || line.from == none || line.to == none) continue;
      line.r = row[br_r] / base;
      line.x = row[br_x] / base;
      line.charging = row[br_b] * base;
      if (row[ratio] < 0) fail(row.origin, "the tap ratio is negative ({:g})", row[ratio]);
      if (row[ratio] > 0) line.tap = row[ratio];
      line.shift_radians = row[angle] * std::numbers::pi / 180;
      const double rating = row.limit(rate_a);
      if (rating < 0) fail(row.origin, "the rating (rateA) is negative ({:g})", rating);
      if (rating > 0) line.rating = rating * units_per_mw_;
      network_.lines.push_back(line);
    }
  }

  void read_generators() {
    const std::vector<Row> units = rows("gen");
    const std::vector<Row> costs = has("gencost") ? rows("gencost") : std::vector<Row>();
    if (costs.empty() && !units.empty()) {
      warn(units[0].origin, "the file has no gencost, so its generators run for free");
    } else if (costs.size() == 2 * units.size() && !units.empty()) {
      warn(costs[units.size()].origin, "costs of reactive power are not modelled");
    } else if (costs.size() != units.size()) {
      fail(costs[0].origin, "gencost has {} rows for {} generators", costs.size(), units.size());
    }
    for (int i = 0; i < count(units); ++i) {
      const Row& row = units[i];
      Generator generator{{fmt::format("gen:{}", i + 1), find_bus(row, gen_bus), row.origin}};
      if (row[gen_status] <= 0 || generator.bus == none) continue;
      if (row[pmin] > row[pmax]) fail(row.origin, "Pmin is above Pmax");
      if (row.limit(qmin) > row.limit(qmax)) fail(row.origin, "Qmin is above Qmax");
      generator.capacity = row[pmax] * units_per_mw_;
      generator.min_output = row[pmin] * units_per_mw_;
      generator.min_reactive = row.limit(qmin) * units_per_mw_;
      generator.max_reactive = row.limit(qmax) * units_per_mw_;
      if (!costs.empty()) read_cost(costs[i], generator);
      network_.generators.push_back(generator);
    }
  }

  void read_cost(const Row& row, Generator& generator) const {
    if (row[cost_count] < 0 || row[cost_count] > 1000 || std::fmod(row[cost_count], 1) != 0) {
      fail(row.origin, "n must be a count, not {:g}", row[cost_count]);
    }
    const int n = static_cast<int>(row[cost_count]);
    const auto parameter = [&](int i) { return row[{cost_count.number + 1 + i, "a cost term"}]; };
    if (row[cost_model] == 1) {
      for (int i = 0; i < n; ++i) {
        generator.cost_curve.push_back({parameter(2 * i) * units_per_mw_, parameter(2 * i + 1)});
      }
      check_convex(generator.cost_curve, row.origin);
      return;
    }
    if (row[cost_model] != 2) fail(row.origin, "the cost model must be 1 or 2");
    const auto coefficient = [&](int degree) { return degree < n ? parameter(n - 1 - degree) : 0; };
    for (int degree = 3; degree < n; ++degree) {
      if (coefficient(degree) != 0) fail(row.origin, "a cost above degree 2 is not supported");
    }
    if (coefficient(2) < 0) fail(row.origin, "the cost is concave: its square term is negative");
    generator.fixed_cost = coefficient(0);
    generator.marginal_cost.constant = coefficient(1) / units_per_mw_;
    generator.quadratic_cost = coefficient(2) / (units_per_mw_ * units_per_mw_);
  }

  std::string file_;
  matlab::Workspace fields_;
  double units_per_mw_;
  Warnings& warnings_;
  std::map<std::string, int> bus_index_;
  NetworkFile network_{"MATPOWER"};
};

}  // namespace

NetworkFile read_matpower(const std::filesystem::path& file, const Origin& asked_at,
                          const NetworkFileOptions& options, Warnings& warnings) {
  return Reader(file, asked_at, options.units_per_mw, warnings).read(options);
}

}  // namespace firmgrid
