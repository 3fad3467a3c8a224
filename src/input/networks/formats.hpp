// The formats that a network comes in.
#pragma once

#include <optional>

#include "input/networks/network_file.hpp"

namespace firmgrid {

/// Format version 2.
NetworkFile read_matpower(const std::filesystem::path& file, const Origin& asked_at,
                          const NetworkFileOptions& options, Warnings& warnings);

/// As `pandapower.to_json` writes it, from version 2 on.
NetworkFile parse_pandapower(std::string text, const std::string& file,
                             const NetworkFileOptions& options, Warnings& warnings);

struct NetworkTables {
  std::filesystem::path buses;
  std::filesystem::path lines;
};

/// By their names: in the folder, or beside the one that is given.
std::optional<NetworkTables> find_network_tables(const std::filesystem::path& file);
NetworkFile read_network_tables(const NetworkTables& tables, const Origin& asked_at,
                                const NetworkFileOptions& options, Warnings& warnings);

}  // namespace firmgrid
