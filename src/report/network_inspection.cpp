#include <fmt/format.h>

#include <set>

#include "files/json_text.hpp"
#include "grid/topology.hpp"
#include "input/networks/network_file.hpp"
#include "report/inspection.hpp"
#include "report/text_table.hpp"

namespace firmgrid {

FileAccount inspect_network(const std::filesystem::path& file) {
  FileAccount account;
  const NetworkFile read = read_network_file(file, {file.string()}, {}, account.warnings);
  check_topology({Physics::copperplate, read.buses, read.lines, std::max(read.slack, 0)});
  double load = 0;
  for (const Load& one : read.loads) load += one.power;
  std::set<double, std::greater<>> levels;
  for (const Bus& bus : read.buses) levels.insert(bus.base_kv);
  const int loops = count(read.lines) - count(read.buses) + 1;
  const int ties = static_cast<int>(std::ranges::count(read.lines, true, &Line::is_tie));
  const int lines = count(read.lines) - ties;
  const auto rated =
      std::ranges::count_if(read.lines, [](auto& line) { return std::isfinite(line.rating); });
  account.text = fmt::format("{}: a network, read as {}\n", file.string(), read.format);
  account.text += text_table(
      {{"buses", fmt::format("{}, at {:g} kV", figure(count(read.buses)), fmt::join(levels, ", "))},
       {"slack",
        read.slack == none
            ? "none"
            : fmt::format(
                  "bus {}, at {:g} per unit{}", read.buses[read.slack].name, read.slack_voltage,
                  ties == 0 ? ""
                            : "; " + counted(ties, "more reference bus", "more reference buses"))},
       {"lines", fmt::format("{} in service, {} with a rating; {}", figure(lines), rated,
                             loops == 0 ? "radial" : counted(loops, "loop"))},
       {"loads", fmt::format("{}, of {} MW in all", figure(count(read.loads)), figure(load))},
       {"generators", fmt::format("{} to dispatch, {} static", read.generators.size(),
                                  read.static_generators.size())}},
      "ll");
  account.json = json_text({{"format", 1},
                            {"kind", "network"},
                            {"file_format", read.format},
                            {"buses", read.buses.size()},
                            {"lines", lines},
                            {"reference_buses", read.slack == none ? 0 : 1 + ties},
                            {"loops", loops},
                            {"loads", read.loads.size()},
                            {"load_mw", load},
                            {"generators", read.generators.size()},
                            {"static_generators", read.static_generators.size()},
                            {"warnings", account.warnings}});
  return account;
}

}  // namespace firmgrid
