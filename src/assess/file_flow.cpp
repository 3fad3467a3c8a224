#include "assess/file_flow.hpp"

#include <numbers>

#include "grid/topology.hpp"
#include "io/networks/network_file.hpp"

namespace firmgrid {

FileFlow solve_file_flow(const std::filesystem::path& file) {
  FileFlow result{file.string()};
  NetworkFile read = read_network_file(
      file, {result.file}, {.use_generators = false, .for_power_flow = true}, result.warnings);
  if (read.slack == none) fail({result.file}, "no bus is of type 3, so there is no slack bus");
  const Network& network = result.network = {Physics::linear_ac, std::move(read.buses),
                                             std::move(read.lines), read.slack};
  name_lines(result.network);
  check_topology(network);

  std::vector<double> held;
  held.reserve(network.buses.size());
  for (const Bus& bus : network.buses) held.push_back(bus.v_set);
  held[network.slack] = read.slack_voltage;
  std::vector<Complex> injections(held.size());
  for (const Load& load : read.loads) {
    injections[load.bus] -= Complex(load.power, load.reactive_power);
    result.load += load.power;
  }
  const Complex slack_load = -injections[network.slack];
  for (const Setpoint& unit : read.setpoints)
    injections[unit.bus] += Complex(unit.active, unit.reactive);

  AcFlow flow(network, held);
  if (!flow.solve(injections)) {
    throw InfeasibleError(located({result.file},
                                  "the power flow does not converge; the network may not carry "
                                  "this load, or its units may be wrong"));
  }
  result.iterations = flow.iterations();
  result.slack_supply = flow.injection(network.slack) + slack_load;
  for (int bus = 0; bus < count(held); ++bus) {
    result.magnitudes.push_back(flow.magnitude(bus));
    result.degrees.push_back(read.slack_degrees + flow.radians(bus) * 180 / std::numbers::pi);
  }
  for (int line = 0; line < count(network.lines); ++line)
    result.loss += result.flows.emplace_back(flow.flow(line)).loss();
  for (const auto& [bus, conductance] : read.idle_conductances)
    result.loss += conductance * std::pow(flow.magnitude(bus), 2);
  return result;
}

}  // namespace firmgrid
