#include "report/flow_output.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "files/json_text.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

std::pair<int, int> extreme_buses(const FileFlow& flow) {
  const std::vector<double>& v = flow.magnitudes;
  return {std::ranges::min_element(v) - v.begin(), std::ranges::max_element(v) - v.begin()};
}

double loading_of(const FileFlow& flow, int line) {
  return flow.flows[line].apparent() / flow.network.lines[line].rating;
}

}  // namespace

std::string flow_text(const FileFlow& flow) {
  const Network& network = flow.network;
  const auto [low, high] = extreme_buses(flow);
  int outside = 0;
  for (int bus = 0; bus < count(network.buses); ++bus) {
    outside += flow.magnitudes[bus] < network.buses[bus].v_min - 1e-9 ||
                       flow.magnitudes[bus] > network.buses[bus].v_max + 1e-9
                   ? 1
                   : 0;
  }
  std::vector<TextRow> rows{
      {"load", figure(flow.load) + " MW"},
      {"losses",
       fmt::format("{} MW, {} of the load", figure(flow.loss), percent(flow.loss / flow.load))},
      {flow.references.size() == 1 ? "the slack bus gives" : "the reference buses give",
       fmt::format("{} MW and {} Mvar", figure(flow.slack_supply.real()),
                   figure(flow.slack_supply.imag()))},
      {"lowest voltage",
       fmt::format("{:.5f} at bus {}", flow.magnitudes[low], network.buses[low].name)},
      {"highest voltage",
       fmt::format("{:.5f} at bus {}", flow.magnitudes[high], network.buses[high].name)},
      {"out of the file's limits", counted(outside, "bus", "buses")}};
  int loaded = 0;
  for (int line = 0; line < count(network.lines); ++line)
    loaded = loading_of(flow, line) > loading_of(flow, loaded) ? line : loaded;
  if (!network.lines.empty() && loading_of(flow, loaded) > 0) {
    rows.push_back({"highest loading", fmt::format("{:.1f}%, of {}", 100 * loading_of(flow, loaded),
                                                   network.lines[loaded].name)});
  }
  return fmt::format("{}: {} and {}, solved in {}\n{}--json gives every bus and line.\n", flow.file,
                     counted(count(network.buses), "bus", "buses"),
                     counted(count(network.lines), "line"), counted(flow.iterations, "iteration"),
                     text_table(rows, "ll"));
}

std::string flow_json(const FileFlow& flow) {
  using json = nlohmann::ordered_json;
  const Network& network = flow.network;
  const auto bus_json = [&](int bus) {
    const std::string& name = network.buses[bus].name;
    const double number = parse_number(name).value_or(0.5);
    return std::abs(number) < 1e15 && number == std::floor(number)
               ? json(static_cast<std::int64_t>(number))
               : json(name);
  };
  const auto [low, high] = extreme_buses(flow);
  json document{{"format", 1},
                {"buses", network.buses.size()},
                {"load_mw", flow.load},
                {"loss_mw", flow.loss},
                {"v_min", flow.magnitudes[low]},
                {"v_min_bus", bus_json(low)},
                {"v_max", flow.magnitudes[high]},
                {"v_max_bus", bus_json(high)},
                {"slack_mw", flow.slack_supply.real()},
                {"slack_mvar", flow.slack_supply.imag()},
                {"iterations", flow.iterations},
                {"warnings", flow.warnings},
                {"references", json::array()},
                {"voltages", json::array()},
                {"lines", json::array()}};
  for (const auto& [bus, power] : flow.references) {
    document["references"].push_back(
        {{"bus", bus_json(bus)}, {"mw", power.real()}, {"mvar", power.imag()}});
  }
  for (int bus = 0; bus < count(network.buses); ++bus) {
    document["voltages"].push_back({{"bus", bus_json(bus)},
                                    {"magnitude", flow.magnitudes[bus]},
                                    {"degrees", flow.degrees[bus]}});
  }
  for (int line = 0; line < count(network.lines); ++line) {
    const LineFlow& one = flow.flows[line];
    document["lines"].push_back(
        {{"name", network.lines[line].name},
         {"mw", one.from.real()},
         {"mvar", one.from.imag()},
         {"loss_mw", one.loss()},
         {"loading",
          std::isinf(network.lines[line].rating) ? json() : json(loading_of(flow, line))}});
  }
  return json_text(document);
}

}  // namespace firmgrid
