// Network files, whatever their format.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <vector>

#include "case/network.hpp"

namespace firmgrid {

/// What a generator gives in the file's own power flow.
struct Setpoint {
  int bus = 0;
  double active = 0;
  double reactive = 0;
  bool balances = false;  ///< At a reference bus, it gives whatever is missing instead.
};

struct ReactiveRange {
  double least = 0;
  double most = 0;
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
  std::vector<Line> lines;  ///< With a tie to each further reference bus.
  std::vector<Load> loads;
  std::vector<Generator> generators;  ///< Their limits may be infinite.
  std::vector<StaticGenerator> static_generators;
  int slack = none;
  std::vector<Setpoint> setpoints;
  double slack_voltage = 1;
  double slack_degrees = 0;
  /// By bus, the part of its shunt that is a line or a transformer switched off at its other end.
  std::vector<std::pair<int, double>> idle_conductances;
  /// By bus that holds its voltage, if the file asks that its power flow keep them.
  std::map<int, ReactiveRange> reactive_limits;
  std::vector<std::string> left_out;  ///< Buses that are cut off.
};

struct NetworkFileOptions {
  double units_per_mw = 1;  ///< 1000 for a case in kW.
  bool use_generators = true;
  /// Whether the generators' setpoints must be sound, and shunts count.
  bool for_power_flow = false;
  // Of the plan, to tell which omissions would change it.
  Physics physics = Physics::linear_ac;
  double step_minutes = 60;
  std::set<std::string> spared_buses;  ///< Kept even if cut off, as the case may connect them.

  [[nodiscard]] bool has_reactive_power() const { return Network{physics}.has_reactive_power(); }
};

/// A MATPOWER case, pandapower's JSON, or a table of buses and one of lines: either of the two, or
/// their folder. What the model leaves out is named in `warnings`.
NetworkFile read_network_file(const std::filesystem::path& file, const Origin& asked_at,
                              const NetworkFileOptions& options, Warnings& warnings);

/// Whether a file is a network, rather than series.
bool is_network_file(const std::filesystem::path& file);

}  // namespace firmgrid
