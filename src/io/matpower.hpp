#pragma once

#include <filesystem>
#include <vector>

#include "case/network.hpp"

namespace firmgrid {

/// What is in service in a network file, in the case's units.
/// What a generator gives in the file's own power flow.
struct Setpoint {
  int bus = 0;
  double active = 0;
  double reactive = 0;
};

struct NetworkFile {
  std::vector<Bus> buses;
  std::vector<Line> lines;
  std::vector<Load> loads;
  std::vector<Generator> generators;
  int slack = none;
  std::vector<Setpoint> setpoints;
  double slack_voltage = 1;
  double slack_degrees = 0;
};

struct NetworkFileOptions {
  double units_per_mw = 1;  ///< 1000 for a case in kW.
  bool use_generators = true;
  bool for_power_flow =
      false;  ///< Whether the generators' setpoints must be sound, and shunts count.
};

/// Reads a MATPOWER case (format version 2). What the model leaves out is named in `warnings`.
NetworkFile read_matpower(const std::filesystem::path& file, const Origin& asked_at,
                          const NetworkFileOptions& options, Warnings& warnings);

}  // namespace firmgrid
