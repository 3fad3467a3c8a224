#include "grid/linear_network.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace firmgrid {
namespace {

/// Voltages and angles are states relative to the slack bus, divided by a typical impedance, so
/// that every coefficient is near 1 whatever the voltage level.
class Writer {
 public:
  Writer(const Network& network, double power_unit) : network_(network), power_unit_(power_unit) {
    double sum = 0;
    for (const Line& line : network.lines) sum += std::hypot(line.r, line.x);
    if (sum > 0) impedance_ = sum / count(network.lines);
    out_.buses = count(network.buses);
    out_.slack = network.slack;
    out_.reactive = network.has_reactive_power();
    out_.voltage_unit = impedance_ * power_unit;
    out_.outflows.resize(out_.nodes());
    first_voltage_ = out_.reactive ? add_bus_states() : none;
    first_angle_ = network.physics != Physics::lindistflow ? add_bus_states() : none;
  }

  LinearNetwork write() {
    for (int i = 0; i < count(network_.lines); ++i) write_line(i);
    const std::vector<bool> references = network_.references();
    for (int bus = 0; out_.reactive && bus < out_.buses; ++bus) {
      if (!references[bus]) write_voltage_limits(bus);
    }
    return std::move(out_);
  }

 private:
  int add_bus_states() { return std::exchange(out_.states, out_.states + out_.buses - 1); }

  [[nodiscard]] int bus_state(int first, int bus) const {
    return first + bus - (bus > network_.slack ? 1 : 0);
  }

  int add_flow(int from_node, int to_node) {
    out_.outflows[from_node].push_back({out_.states, 1});
    out_.outflows[to_node].push_back({out_.states, -1});
    return out_.states++;
  }

  /// potential(from) - potential(to) = drop
  void add_law(int first_potential, const Line& line, lp::Expression drop) {
    if (line.from != network_.slack) {
      drop.entries.push_back({bus_state(first_potential, line.from), -1});
    }
    if (line.to != network_.slack) drop.entries.push_back({bus_state(first_potential, line.to), 1});
    out_.laws.push_back(std::move(drop));
  }

  void write_line(int index) {
    const Line& line = network_.lines[index];
    const double r = line.r / impedance_;
    const double x = line.x / impedance_;
    const int p = add_flow(out_.active_node(line.from), out_.active_node(line.to));
    if (!out_.reactive) {
      add_law(first_angle_, line, {{{p, x * line.tap}}, line.shift_radians / out_.voltage_unit});
      for (const double sign : {1, -1}) add_rating(index, {{p, sign}}, 1);
      write_angle_limits(index, {{p, x * line.tap}});
      return;
    }
    const int q = add_flow(out_.reactive_node(line.from), out_.reactive_node(line.to));
    const double drop =
        line.is_tie ? potential(network_.v_slack) - potential(network_.v_slack / line.tap) : 0;
    add_law(first_voltage_, line, {{{p, r}, {q, x}}, drop / out_.voltage_unit});
    if (network_.physics == Physics::linear_ac) {
      // The angles between reference buses make up for the transformers' shifts, so where those are
      // taken as nominal, so are these.
      const double shift = line.is_tie && !has_shifters_ ? line.shift_radians : 0;
      add_law(first_angle_, line, {{{p, x}, {q, -r}}, shift / out_.voltage_unit});
    }
    write_apparent_rating(index, p, q);
    write_angle_limits(index, {{p, x}, {q, -r}});
  }

  /// The angle across a line is its shift plus `angle`, a sum of its flows. That is scaled to unit
  /// length, so that the limit reads in power, as a rating does.
  void write_angle_limits(int index, std::vector<lp::Entry> angle) {
    const Line& line = network_.lines[index];
    double length = 0;
    for (const lp::Entry& entry : angle) length = std::hypot(length, entry.value);
    if (length == 0) return;
    const double greatest_flow = (line.rating + (line.build ? line.build->max : 0)) / power_unit_ *
                                 (out_.reactive ? std::numbers::sqrt2 : 1);
    for (lp::Entry& entry : angle) entry.value /= length;
    for (const double room :
         {line.max_radians - line.shift_radians, line.shift_radians - line.min_radians}) {
      const double bound = room / out_.voltage_unit / length;
      if (bound < greatest_flow) out_.limits.push_back({LimitKind::rating, index, angle, bound});
      for (lp::Entry& entry : angle) entry.value = -entry.value;
    }
  }

  void write_apparent_rating(int line, int p, int q) {
    if (network_.rating_shape == RatingShape::box || network_.lines[line].is_tie) {
      for (const int flow : {p, q}) {
        for (const double sign : {1, -1}) add_rating(line, {{flow, sign}}, 1);
      }
      return;
    }
    const double half_side = std::numbers::pi / network_.rating_sides;
    const auto exact = [](double value) { return std::abs(value) < 1e-12 ? 0 : value; };
    for (int k = 0; k < network_.rating_sides; ++k) {
      const double angle = (2 * k + 1) * half_side;
      add_rating(line, {{p, exact(std::cos(angle))}, {q, exact(std::sin(angle))}},
                 std::cos(half_side));
    }
  }

  void add_rating(int line, std::vector<lp::Entry> entries, double share) {
    const double rating =
        (network_.lines[line].rating - network_.lines[line].rating_margin) / power_unit_;
    if (std::isinf(rating)) return;
    out_.limits.push_back({LimitKind::rating, line, std::move(entries), share * rating, share});
  }

  /// Under lindistflow it is V^2 / 2, which makes its law that of linear-ac.
  [[nodiscard]] double potential(double v) const {
    return network_.physics == Physics::lindistflow ? v * v / 2 : v;
  }

  void write_voltage_limits(int bus) {
    const auto add = [&](LimitKind kind, double sign, double v) {
      const double state = (potential(v) - potential(network_.v_slack)) / out_.voltage_unit;
      if (std::isinf(state)) return;
      out_.limits.push_back({kind, bus, {{bus_state(first_voltage_, bus), sign}}, sign * state});
    };
    const Bus& limits = network_.buses[bus];
    add(LimitKind::high_voltage, 1, limits.v_max - limits.high_margin);
    add(LimitKind::low_voltage, -1, limits.v_min + limits.low_margin);
  }

  const Network& network_;
  double power_unit_;
  double impedance_ = 1;
  bool has_shifters_ = std::ranges::any_of(
      network_.lines, [](const Line& line) { return !line.is_tie && line.shift_radians != 0; });
  int first_voltage_ = none;
  int first_angle_ = none;
  LinearNetwork out_;
};

}  // namespace

std::string name_of(const NetworkLimit& limit, const Network& network) {
  if (limit.kind == LimitKind::rating) {
    const Line& line = network.lines[limit.element];
    if (line.is_tie) return "the separate balance of reference bus " + network.buses[line.to].name;
    return (limit.widening == 0 ? "the angle limit of " : "the rating of ") + line.name;
  }
  const Bus& bus = network.buses[limit.element];
  const bool low = limit.kind == LimitKind::low_voltage;
  return fmt::format("{} = {:g} at bus {}", low ? "v_min" : "v_max", low ? bus.v_min : bus.v_max,
                     bus.name);
}

LinearNetwork linearise(const Network& network, double power_unit) {
  if (network.physics == Physics::copperplate) return {.outflows = {{}}};
  return Writer(network, power_unit).write();
}

}  // namespace firmgrid
