// Network files, whatever their format.
#pragma once

#include <filesystem>
#include <vector>

#include "case/network.hpp"

namespace firmgrid {

/// What a generator gives in the file's own power flow.
struct Setpoint {
  int bus = 0;
  double active = 0;
  double reactive = 0;
};

/// A plant whose output nobody dispatches, such as rooftop solar.
struct StaticGenerator : Asset {
  double active = 0;
  double reactive = 0;
  std::string type;
};

/// What is in service in a network file, in the case's units.
struct NetworkFile {
  std::string format;
  std::vector<Bus> buses;
  std::vector<Line> lines;
  std::vector<Load> loads;
  std::vector<Generator> generators;
  std::vector<StaticGenerator> static_generators;
  int slack = none;
  std::vector<Setpoint> setpoints;
  double slack_voltage = 1;
  double slack_degrees = 0;
  /// By bus, the part of its shunt that is a line or a transformer switched off at its other end.
  std::vector<std::pair<int, double>> idle_conductances;
};

struct NetworkFileOptions {
  double units_per_mw = 1;  ///< 1000 for a case in kW.
  bool use_generators = true;
  /// Whether the generators' setpoints must be sound, and shunts count.
  bool for_power_flow = false;
};

/// A MATPOWER case, pandapower's JSON, or a table of buses and one of lines: either of the two, or
/// their folder. What the model leaves out is named in `warnings`.
NetworkFile read_network_file(const std::filesystem::path& file, const Origin& asked_at,
                              const NetworkFileOptions& options, Warnings& warnings);

/// Whether a file is a network, rather than series.
bool is_network_file(const std::filesystem::path& file);

}  // namespace firmgrid
