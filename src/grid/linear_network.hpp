// The linear physics of a network at one instant, as sparse equations in its states: flows,
// voltages and angles. docs/model.md gives the equations.
#pragma once

#include <vector>

#include "case/network.hpp"
#include "lp/program.hpp"

namespace firmgrid {

/// A `rating` is any limit on the flow in a line, in units of power.
enum class LimitKind { rating, low_voltage, high_voltage };

/// entries . states <= bound + widening * (new rating of the line)
struct NetworkLimit {
  LimitKind kind = LimitKind::rating;
  int element = 0;  ///< A line or a bus.
  std::vector<lp::Entry> entries;
  double bound = 0;
  double widening = 0;  ///< 0 for the flow that a line's angle limit allows.
};

/// A node is where one kind of power balances: each bus has an active node and, with reactive
/// power, a reactive one. A copperplate has a single node.
struct LinearNetwork {
  int buses = 1;
  int slack = 0;
  bool reactive = false;
  int states = 0;
  std::vector<std::vector<lp::Entry>> outflows;  ///< By node; each equals the node's injection.
  std::vector<lp::Expression> laws;              ///< Each is zero.
  std::vector<NetworkLimit> limits;
  double voltage_unit = 1;  ///< The per-unit voltage that one unit of a voltage state stands for.

  [[nodiscard]] int nodes() const { return reactive ? 2 * buses : buses; }
  [[nodiscard]] int active_node(int bus) const { return buses == 1 ? 0 : bus; }
  [[nodiscard]] int reactive_node(int bus) const { return buses + active_node(bus); }
};

/// For a sentence: "the rating of line:1-2", "v_min = 0.95 at bus 18".
std::string name_of(const NetworkLimit& limit, const Network& network);

/// Flows are counted in `power_unit`s of the case's own unit.
LinearNetwork linearise(const Network& network, double power_unit);

}  // namespace firmgrid
