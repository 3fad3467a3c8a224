// Reads `time` and `series`.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "io/case_sections.hpp"
#include "io/series_file.hpp"

namespace firmgrid {
namespace {

constexpr int most_steps = 1'000'000;

TimeSettings read_time(const CaseTable& table) {
  const int minutes = table.integer("step_minutes", 1, 366 * 24 * 60).value_or(60);
  const double hours = table.number("period_hours", positive).value_or(24);
  const double steps = hours * 60 / minutes;
  const Origin origin = table.origin(table.has("period_hours") ? "period_hours" : "step_minutes");
  if (std::abs(steps - std::round(steps)) > 1e-9 || steps < 0.5) {
    fail(origin, "a period of {:g} hours is not a whole number of {}-minute steps", hours, minutes);
  }
  if (steps > most_steps) fail(origin, "a period may have at most {} steps", most_steps);
  TimeSettings time{std::chrono::minutes(minutes), static_cast<int>(std::lround(steps))};
  if (const auto zone = table.text("zone")) time.zone = Zone::named(*zone, table.origin("zone"));
  return time;
}

RawSeries written_values(const CaseTable& table) {
  const toml::array* values = table.find("values")->as_array();
  if (values == nullptr || values->empty()) {
    fail(table.origin("values"), "{} must be a list of numbers", table.path("values"));
  }
  RawSeries raw;
  for (const toml::node& node : *values) {
    raw.series.values.push_back(number_in(node, any_number, "each of " + table.path("values")));
    raw.lines.push_back(origin_of(node.source()).line);
  }
  return raw;
}

void rescale(const CaseTable& table, std::vector<double>& values) {
  double divisor = 1;
  if (table.choice<int>("normalize", std::array<std::string_view, 1>{"peak"})) {
    divisor = std::ranges::max(values);
    if (divisor <= 0) fail(table.origin("normalize"), "the series has no positive peak");
  }
  const double scale = table.number("scale", any_number).value_or(1);
  for (double& value : values) value = value / divisor * scale;
}

RawSeries read_series(const CaseTable& table, const CaseContext& context,
                      std::map<std::filesystem::path, SeriesFile>& files) {
  if (table.has("file") == table.has("values") || (table.has("values") && table.has("column"))) {
    fail(table.origin(), "a series needs either file and column, or values");
  }
  RawSeries raw;
  if (table.has("values")) {
    raw = written_values(table);
  } else {
    const std::filesystem::path path = context.file(table, "file");
    const SeriesFile& file = files.try_emplace(path, path, table.origin("file")).first->second;
    raw = file.column(table.text("column"), table.origin("column"));
  }
  Series& series = raw.series;
  rescale(table, series.values);
  series.up = table.number("up", not_negative).value_or(0);
  series.down = table.number("down", share).value_or(0);
  series.origin = table.origin();
  const auto origin_of_row = [&](auto position) {
    return Origin{raw.file.empty() ? table.origin("values").file : raw.file,
                  raw.lines[position - series.values.begin()]};
  };
  series.lowest = origin_of_row(std::ranges::min_element(series.values));
  const auto huge =
      std::ranges::find_if(series.values, [](double v) { return std::abs(v) > 1e18; });
  if (huge != series.values.end()) fail(origin_of_row(huge), "{:g} is too large to be data", *huge);
  return raw;
}

std::vector<RawSeries> read_all_series(const CaseTable& root, const CaseContext& context) {
  if (!root.has("series")) return {};
  const toml::table* tables = root.find("series")->as_table();
  if (tables == nullptr) fail(root.origin("series"), "write each series as [series.NAME]");
  // TOML tables have no order, but the first series as written sets the zone.
  std::vector<std::pair<std::string, const toml::node*>> entries;
  for (const auto& [name, node] : *tables) entries.emplace_back(name.str(), &node);
  std::ranges::stable_sort(entries, {}, [](const auto& entry) {
    const int line = origin_of(entry.second->source()).line;
    return std::tuple(line == 0, line, entry.second->source().begin.column);
  });
  std::map<std::filesystem::path, SeriesFile> files;
  std::vector<RawSeries> all;
  for (const auto& [name, node] : entries) {
    if (std::ranges::any_of(name, [](unsigned char c) { return c < ' '; })) {
      fail(origin_of(node->source()), "the name of a series holds a control character");
    }
    const CaseTable table(*node, "series." + name,
                          {"file", "column", "values", "normalize", "scale", "up", "down"});
    all.push_back(read_series(table, context, files));
    all.back().series.name = name;
  }
  return all;
}

}  // namespace

void read_history(const CaseTable& root, CaseContext& context) {
  Study& study = context.study;
  const TimeSettings time = read_time(root.table("time", {"step_minutes", "period_hours", "zone"}));
  study.history = align(read_all_series(root, context), time, study.warnings);
}

}  // namespace firmgrid
