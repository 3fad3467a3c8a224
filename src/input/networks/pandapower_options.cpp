#include "input/networks/pandapower_options.hpp"

#include "input/networks/omissions.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid::pandapower {

SavedOptions read_saved_options(const Tables& tables, const std::string& file,
                                const NetworkFileOptions& options, Warnings& warnings) {
  // They steer the search alone, or elements that are named when they are left out.
  constexpr std::string_view harmless =
      "algorithm init initvmpu initvadegree initresults maxiteration tolerancemva numba "
      "lightsim2grid vdebug recycle checkconnectivity useumfpack permcspec onlyvresults mode "
      "copyconstraintstoppc runcontrol trafo3wlosses trafoloading tdpfdelays tdpfupdatertheta";
  SavedOptions saved;
  const std::map<std::string, bool*> flags{
      {"calculate_voltage_angles", &saved.calculate_voltage_angles},
      {"consider_line_temperature", &saved.consider_line_temperature},
      {"neglect_open_switch_branches", &saved.neglect_open_switch_branches},
      {"voltage_depend_loads", &saved.voltage_depend_loads},
      {"enforce_p_lims", &saved.enforce_p_lims},
      {"enforce_q_lims", &saved.enforce_q_lims}};
  Omissions omissions;
  for (const auto& [name, value] : tables.saved_options.items()) {
    const bool is_set = !value.is_null() && value != false && value != 0;
    if (const auto flag = flags.find(name); flag != flags.end() && !value.is_structured()) {
      *flag->second = is_set;
    } else if (name == "trafo_model" && (value == "pi" || value == "t")) {
      saved.pi_transformers = value == "pi";
    } else if (name == "switch_rx_ratio" && value.is_number() && value >= 0 && value < 1e9) {
      saved.switch_rx_ratio = value.get<double>();
    } else if (name == "ac" ? !is_set : is_set && !is_one_of(name, harmless)) {
      omissions.add({file}, "these saved options (user_pf_options) are not followed",
                    name.substr(0, 60));
    }
  }
  omissions.report(warnings);
  saved.enforce_p_lims &= options.for_power_flow;
  saved.enforce_q_lims &= options.for_power_flow;
  return saved;
}

}  // namespace firmgrid::pandapower
