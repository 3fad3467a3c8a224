#include "input/networks/supply_paths.hpp"

#include <numbers>

#include "grid/islands.hpp"
#include "input/networks/omissions.hpp"

namespace firmgrid {

void add_reference(NetworkFile& network, int bus, double voltage, double degrees,
                   const Origin& origin) {
  if (network.slack == none) {
    network.slack = bus;
    network.slack_voltage = voltage;
    network.slack_degrees = degrees;
    return;
  }
  network.lines.push_back(
      {.from = network.slack,
       .to = bus,
       .tap = network.slack_voltage / voltage,
       .shift_radians = (network.slack_degrees - degrees) * std::numbers::pi / 180,
       .origin = origin,
       .is_tie = true});
}

std::vector<int> keep_joined_to(NetworkFile& network, const std::vector<int>& anchors) {
  Islands islands(count(network.buses));
  for (const Line& line : network.lines) islands.join(line.from, line.to);
  for (const int bus : anchors) islands.join(anchors[0], bus);
  std::vector<int> kept_as;
  std::vector<Bus> kept;
  for (int bus = 0; bus < count(network.buses); ++bus) {
    const bool stays = islands.of(bus) == islands.of(anchors[0]);
    kept_as.push_back(stays ? count(kept) : none);
    stays ? kept.push_back(std::move(network.buses[bus]))
          : network.left_out.push_back(network.buses[bus].name);
  }
  network.buses = std::move(kept);
  if (network.slack != none) network.slack = kept_as[network.slack];
  for (Line& line : network.lines)
    std::tie(line.from, line.to) = std::pair(kept_as[line.from], kept_as[line.to]);
  std::erase_if(network.lines, [](const Line& line) { return line.from == none; });
  for (Load& load : network.loads) load.bus = kept_as[load.bus];
  for (Generator& generator : network.generators) generator.bus = kept_as[generator.bus];
  for (Setpoint& setpoint : network.setpoints) setpoint.bus = kept_as[setpoint.bus];
  return kept_as;
}

void drop_empty_islands(NetworkFile& network, const std::set<std::string>& spared,
                        Warnings& warnings) {
  std::vector<int> anchors;
  if (network.slack != none) anchors.push_back(network.slack);
  for (int bus = 0; bus < count(network.buses); ++bus) {
    if (spared.contains(network.buses[bus].name)) anchors.push_back(bus);
  }
  if (anchors.empty()) return;
  for (const Load& load : network.loads) anchors.push_back(load.bus);
  for (const Generator& generator : network.generators) anchors.push_back(generator.bus);
  for (const Setpoint& setpoint : network.setpoints) anchors.push_back(setpoint.bus);
  const Origin file{network.buses[0].origin.file};
  keep_joined_to(network, anchors);
  if (network.left_out.empty()) return;
  warnings.push_back(located(file, "these buses are cut off and empty, so they are left out: " +
                                       listed(network.left_out)));
}

}  // namespace firmgrid
