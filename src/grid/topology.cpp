#include "grid/topology.hpp"

#include <algorithm>
#include <map>

#include "grid/islands.hpp"

namespace firmgrid {
namespace {

bool may_be_absent(const Line& line) {
  return !line.is_tie && line.rating == 0 && !(line.build && line.build->min > 0);
}

/// A rating of 0 stops the flow, but the line's law then holds its two ends alike. Outside a loop
/// that binds no other flow.
void refuse_unbuilt_loops(const Network& network) {
  Islands connected(count(network.buses));
  for (const Line& line : network.lines) {
    if (!may_be_absent(line)) connected.join(line.from, line.to);
  }
  for (const Line& line : network.lines) {
    if (!may_be_absent(line) || connected.join(line.from, line.to)) continue;
    fail(line.origin,
         "the line from {} to {} has a rating of 0 and closes a loop: while it is not built it "
         "would still tie the {} of its buses, and so block the other lines. Plan once without it, "
         "and once with a rating{}",
         network.buses[line.from].name, network.buses[line.to].name,
         network.physics == Physics::dc ? "angles" : "voltages",
         line.build ? " or a build.min" : "");
  }
}

void refuse_loops(const Network& network) {
  Islands connected(count(network.buses));
  Islands shorted(count(network.buses));
  const auto check = [&](const Line& line) {
    const std::string& from = network.buses[line.from].name;
    const std::string& to = network.buses[line.to].name;
    if (!connected.join(line.from, line.to) && network.physics == Physics::lindistflow) {
      fail(line.origin,
           "{} closes a loop, but lindistflow needs a radial network; open the loop or use "
           "physics = \"linear-ac\"",
           line.is_tie ? fmt::format("reference bus {} is joined by lines to another, which", to)
                       : fmt::format("the line from {} to {}", from, to));
    }
    const bool no_impedance = line.x == 0 && (line.r == 0 || network.physics == Physics::dc);
    if (!no_impedance || shorted.join(line.from, line.to)) return;
    const char* lacking = network.physics == Physics::dc ? "reactance" : "impedance";
    if (line.is_tie) {
      fail(line.origin,
           "reference bus {} is joined to another without {}, so what each gives is undetermined",
           to, lacking);
    }
    fail(line.origin,
         "the line from {} to {} closes a loop of lines without {}, so their flows are "
         "undetermined",
         from, to, lacking);
  };
  for (const bool ties : {false, true}) {
    for (const Line& line : network.lines) {
      if (line.is_tie == ties) check(line);
    }
  }
}

}  // namespace

void check_topology(const Network& network) {
  Islands connected(count(network.buses));
  for (const Line& line : network.lines) {
    if (line.from == line.to)
      fail(line.origin, "this line joins bus {} to itself", network.buses[line.from].name);
    connected.join(line.from, line.to);
  }
  if (network.physics != Physics::copperplate) {
    refuse_unbuilt_loops(network);
    refuse_loops(network);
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
    const int circuit = line.is_tie ? 1 : ++circuits[std::minmax(line.from, line.to)];
    line.name =
        fmt::format("{}:{}-{}{}", line.is_tie ? "tie" : "line", network.buses[line.from].name,
                    network.buses[line.to].name, circuit > 1 ? fmt::format("#{}", circuit) : "");
  }
}

}  // namespace firmgrid
