#pragma once

#include <filesystem>

#include "grid/ac_flow.hpp"

namespace firmgrid {

/// The AC power flow of a network file, with its own loads and generation. In MW and Mvar.
struct FileFlow {
  std::string file;
  Network network;
  int iterations = 0;
  double load = 0;
  double loss = 0;  ///< In the lines and transformers.
  Complex slack_supply;
  std::vector<double> magnitudes;
  std::vector<double> degrees;
  std::vector<LineFlow> flows;
  Warnings warnings;
};

/// Generators hold their voltages without reactive limits. Throws `InfeasibleError` if it does not
/// converge.
FileFlow solve_file_flow(const std::filesystem::path& file);

}  // namespace firmgrid
