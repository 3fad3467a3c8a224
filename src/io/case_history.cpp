// Reads `time`, `series` and `days`.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <sstream>

#include "history/day_set.hpp"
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

/// A lone number or date is TOML of its own, and a list of items is as good as their text.
std::string day_set_text(const toml::node& node) {
  if (node.is_string()) return node.as_string()->get();
  std::ostringstream text;
  if (const toml::array* items = node.as_array()) {
    for (const toml::node& item : *items)
      text << (text.tellp() > 0 ? "," : "") << day_set_text(item);
  } else {
    text << toml::node_view(node);
  }
  return text.str();
}

std::optional<Reduction> read_reduction(const CaseTable& table, const Study& study) {
  const Reduction reduction{
      table.integer("representative", 1, std::numeric_limits<int>::max()).value_or(0),
      table.choice<Clustering>("clustering", clustering_names).value_or(Clustering::k_means),
      table.flag("keep_extremes").value_or(true)};
  if (reduction.days > count(study.train)) {
    fail(table.origin("representative"),
         "days.representative is {}, but there are only {} training days", reduction.days,
         study.train.size());
  }
  return reduction.days > 0 ? std::optional(reduction) : std::nullopt;
}

void read_days(const CaseTable& table, Study& study) {
  table.refuse_unsupported({"stress", "stress_test"});
  const auto days = [&](std::string_view key) {
    return parse_day_set(day_set_text(*table.find(key)), study.history, table.origin(key));
  };
  if (table.has("test")) study.test = days("test");
  const auto is_test_day = [&](int day) { return std::ranges::binary_search(study.test, day); };
  if (table.has("train")) {
    study.train = days("train");
  } else {
    for (int day = 0; day < study.history.days; ++day) {
      if (!is_test_day(day)) study.train.push_back(day);
    }
  }
  if (study.train.empty()) fail(table.origin("train"), "no day is left to train on");
  const auto shared = std::ranges::find_if(study.train, is_test_day);
  if (shared != study.train.end()) {
    const Origin train = table.origin("train");
    fail(train.line == 0 ? train : table.origin("test"),
         "training and test days may not overlap, but {} is in both",
         day_label(study.history, *shared));
  }
  study.reduction = read_reduction(table, study);
}

}  // namespace

void read_history(const CaseTable& root, CaseContext& context) {
  Study& study = context.study;
  const TimeSettings time = read_time(root.table("time", {"step_minutes", "period_hours", "zone"}));
  study.history = align(read_all_series(root, context), time, study.warnings);
  read_days(root.table("days", {"train", "test", "stress", "stress_test", "representative",
                                "clustering", "keep_extremes"}),
            study);
}

}  // namespace firmgrid
