#include "report/case_overview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "files/json_text.hpp"
#include "history/clock.hpp"
#include "operation/assets/asset_type.hpp"
#include "planning/program.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

struct Figures {
  double least = 0;
  double peak = 0;
  double mean = 0;

  Figures(const std::vector<double>& values, const History& history)
      : least(std::ranges::min(values)), peak(std::ranges::max(values)) {
    double total = 0;
    for (int i = 0; i < count(values); ++i) {
      const double weight = history.weight_of(i / history.steps);
      mean += weight * values[i];
      total += weight;
    }
    mean /= total;
  }

  [[nodiscard]] double yearly_energy() const { return mean * hours_per_year; }
};

Figures demand_figures(const Study& study) {
  const History& history = study.history;
  std::vector<double> power_by_series(history.series.size());
  double constant = 0;
  for (const Load& load : study.loads) {
    (load.profile == none ? constant : power_by_series[load.profile]) += load.power;
  }
  std::vector<double> demand(static_cast<std::size_t>(history.days) * history.steps, constant);
  for (int s = 0; s < count(history.series); ++s) {
    for (int i = 0; i < count(demand); ++i)
      demand[i] += power_by_series[s] * history.series[s].values[i];
  }
  return {demand, history};
}

std::string span_in_words(const History& history) {
  if (!history.start) return counted(history.days, "day");
  return fmt::format("{} to {}", step_stamp(history, 0, 0).substr(0, 10),
                     step_stamp(history, history.days - 1, history.steps - 1).substr(0, 10));
}

std::string days_in_words(const Study& study) {
  std::string text = fmt::format("{} to train on, {} to test on", figure(count(study.train)),
                                 figure(count(study.test)));
  if (!study.history.weights.empty()) text += ", weighted";
  if (!study.stress.empty()) text += "; " + counted(count(study.stress), "stress day");
  if (!study.stress_test.empty())
    text += "; " + counted(count(study.stress_test), "stress-test day");
  return text;
}

std::string wakes_table(const Study& study) {
  std::vector<TextRow> rows{
      {"", "facets kept", "of the hull's", "above the hull by", "above the simulation by"}};
  for (const Renewable& plant : study.renewables) {
    if (!plant.wake || !plant.wake->farm) continue;
    const EnvelopeError& error = plant.wake->error;
    rows.push_back({plant.name, figure(count(plant.wake->facets)), figure(error.hull_facets),
                    percent(error.selection), percent(error.mean)});
  }
  return rows.size() > 1 ? "\nWakes\n" + text_table(rows, "lrrrr") : "";
}

std::string assets_table(const Study& study) {
  const std::string& unit = study.power_unit;
  std::vector<TextRow> rows{{"", "count", "existing " + unit, "may be built " + unit}};
  const auto cell = [](double value) { return std::isinf(value) ? "no limit" : figure(value); };
  for (const AssetType* type : asset_types()) {
    const std::vector<const Asset*> assets = type->assets(study);
    if (assets.empty() || type->label.empty()) continue;
    double have = 0;
    double most = 0;
    for (const Asset* asset : assets) {
      const AssetOutline outline = type->outline_of(*asset);
      have += outline.existing;
      most += outline.buildable;
    }
    rows.push_back({std::string(type->label), figure(count(assets)), cell(have), cell(most)});
  }
  return rows.size() > 1 ? "\nAssets\n" + text_table(rows, "lrrr") : "";
}

}  // namespace

std::string overview_text(const Study& study) {
  const History& history = study.history;
  const Network& network = study.network;
  const auto reinforceable =
      std::ranges::count_if(network.lines, [](auto& l) { return l.build.has_value(); });
  std::string text = fmt::format("{}: the case is valid\n", study.name);
  text += text_table(
      {{"time", fmt::format("{} of {} of {:g} minutes{}",
                            counted(history.days, history.period_hours() == 24 ? "day" : "period"),
                            counted(history.steps, "step"), 60 * history.step_hours(),
                            history.start ? ", from " + step_stamp(history, 0, 0) : "")},
       {"days", days_in_words(study)},
       {"network", fmt::format("{}, {} and {}{}", name_of(network.physics, physics_names),
                               counted(count(network.buses), "bus", "buses"),
                               counted(count(network.lines), "line"),
                               reinforceable > 0
                                   ? fmt::format(", of which {} may be reinforced", reinforceable)
                                   : "")},
       {"method", std::string(study.method->traits().name)}},
      "ll");
  if (!named_program(study).empty()) {
    text +=
        fmt::format("\nmethod.command names a program, which {}:\n  {}\n",
                    runs_program(study) ? "planning this case runs" : "these settings do not run",
                    command_text(study));
  }

  std::vector<TextRow> rows{{"", "span", "least", "mean", "peak", "a year (mean x 8,760 h)"}};
  for (const Series& series : history.series) {
    if (series.copy_of != none) continue;
    const Figures f(series.values, history);
    rows.push_back({series.name + (series.each_bus ? " (at each bus)" : ""), span_in_words(history),
                    figure(f.least), figure(f.mean), figure(f.peak), figure(f.yearly_energy())});
  }
  if (rows.size() > 1) text += "\nSeries, as scaled\n" + text_table(rows, "llrrrr");
  const Figures demand = demand_figures(study);
  text += fmt::format("\nDemand of {0}: peak {1} {2}, mean {3} {2}, {4} {2}h a year\n",
                      counted(count(study.loads), "load"), figure(demand.peak), study.power_unit,
                      figure(demand.mean), figure(demand.yearly_energy()));
  return text + assets_table(study) + wakes_table(study);
}

std::string overview_json(const Study& study) {
  using json = nlohmann::ordered_json;
  const History& history = study.history;
  const auto figures = [](const Figures& f) {
    return json{
        {"min", f.least}, {"mean", f.mean}, {"peak", f.peak}, {"yearly_energy", f.yearly_energy()}};
  };
  json series = json::object();
  for (const Series& one : history.series) {
    if (one.copy_of != none) continue;
    series[one.name] = figures(Figures(one.values, history));
    series[one.name]["filled"] = one.filled;
  }
  const json overview{
      {"format", 1},
      {"name", study.name},
      {"power_unit", study.power_unit},
      {"first_start", history.start ? json(step_stamp(history, 0, 0)) : json()},
      {"days", history.days},
      {"steps", history.steps},
      {"train_days", study.train.size()},
      {"test_days", study.test.size()},
      {"stress_days", study.stress.size()},
      {"stress_test_days", study.stress_test.size()},
      {"buses", study.network.buses.size()},
      {"lines", study.network.lines.size()},
      {"series", series},
      {"demand", figures(demand_figures(study))},
      {"command", named_program(study).empty() ? json() : json(named_program(study))},
      {"runs_command", runs_program(study)},
      {"warnings", study.warnings}};
  return json_text(overview);
}

}  // namespace firmgrid
