#pragma once

#include <filesystem>

#include "grid/ac_flow.hpp"

namespace firmgrid {

/// What the sources that balance the network give at one reference bus.
struct ReferenceSupply {
  int bus = 0;
  Complex power;
};

/// The AC power flow of a network file, with its own loads and generation. In MW and Mvar.
struct FileFlow {
  std::string file;
  Network network;  ///< Without its ties.
  int iterations = 0;
  double load = 0;
  double loss = 0;  ///< In the lines and transformers.
  std::vector<ReferenceSupply> references;
  Complex slack_supply;  ///< Their sum.
  std::vector<double> magnitudes;
  std::vector<double> degrees;
  std::vector<LineFlow> flows;
  Warnings warnings;
};

/// Generators hold their voltages, within reactive limits only if the file asks for that. Throws
/// `InfeasibleError` if it does not converge.
FileFlow solve_file_flow(const std::filesystem::path& file);

}  // namespace firmgrid
