#pragma once

#include "input/networks/network_file.hpp"
#include "input/networks/pandapower_tables.hpp"

namespace firmgrid::pandapower {

/// What `set_user_pf_options` saved, under pandapower's names and with its defaults.
struct SavedOptions {
  bool calculate_voltage_angles = true;
  bool pi_transformers = false;
  bool consider_line_temperature = false;
  bool neglect_open_switch_branches = false;
  bool voltage_depend_loads = true;
  bool enforce_p_lims = false;
  bool enforce_q_lims = false;
  double switch_rx_ratio = 2;
};

/// Names any other that is set and would change the answer. The two that enforce limits count only
/// in a power flow.
SavedOptions read_saved_options(const Tables& tables, const std::string& file,
                                const NetworkFileOptions& options, Warnings& warnings);

}  // namespace firmgrid::pandapower
