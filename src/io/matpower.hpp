#pragma once

#include <filesystem>
#include <vector>

#include "case/network.hpp"

namespace firmgrid {

/// What is in service in a network file, in the case's units.
struct NetworkFile {
  std::vector<Bus> buses;
  std::vector<Line> lines;
  std::vector<Load> loads;
  std::vector<Generator> generators;
  int slack = none;
};

struct NetworkFileOptions {
  double units_per_mw = 1;  ///< 1000 for a case in kW.
  bool use_generators = true;
};

/// Reads a MATPOWER case (format version 2). What the model leaves out is named in `warnings`.
NetworkFile read_matpower(const std::filesystem::path& file, const Origin& asked_at,
                          const NetworkFileOptions& options, Warnings& warnings);

}  // namespace firmgrid
