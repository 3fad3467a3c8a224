#include "grid/topology.hpp"

#include <algorithm>
#include <map>

#include "grid/islands.hpp"

namespace firmgrid {

void check_topology(const Network& network) {
  Islands connected(count(network.buses));
  Islands shorted(count(network.buses));
  for (const Line& line : network.lines) {
    const std::string& from = network.buses[line.from].name;
    const std::string& to = network.buses[line.to].name;
    if (line.from == line.to) fail(line.origin, "this line joins bus {} to itself", from);
    if (!connected.join(line.from, line.to) && network.physics == Physics::lindistflow) {
      fail(line.origin,
           "the line from {} to {} closes a loop, but lindistflow needs a radial network; open "
           "the loop or use physics = \"linear-ac\"",
           from, to);
    }
    const bool no_impedance = line.x == 0 && (line.r == 0 || network.physics == Physics::dc);
    if (no_impedance && network.physics != Physics::copperplate &&
        !shorted.join(line.from, line.to)) {
      fail(line.origin,
           "the line from {} to {} closes a loop of lines without {}, so their flows are "
           "undetermined",
           from, to, network.physics == Physics::dc ? "reactance" : "impedance");
    }
  }
  for (int bus = 0; bus < count(network.buses); ++bus) {
    if (connected.of(bus) != connected.of(network.slack)) {
      fail(network.buses[bus].origin,
           "bus {} is cut off: no path of lines in service joins it to the slack bus {}",
           network.buses[bus].name, network.buses[network.slack].name);
    }
  }
}

void name_lines(Network& network) {
  std::map<std::pair<int, int>, int> circuits;
  for (Line& line : network.lines) {
    const int circuit = ++circuits[std::minmax(line.from, line.to)];
    line.name =
        fmt::format("line:{}-{}{}", network.buses[line.from].name, network.buses[line.to].name,
                    circuit > 1 ? fmt::format("#{}", circuit) : "");
  }
}

}  // namespace firmgrid
