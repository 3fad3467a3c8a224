// Reads `time` and `series`.
#include <algorithm>
#include <cmath>

#include "history/alignment.hpp"
#include "io/case/series.hpp"

namespace firmgrid {
namespace {

constexpr int most_steps = 1'000'000;

std::chrono::local_days start_date(const CaseTable& table) {
  std::optional<std::chrono::local_days> date;
  if (const auto written = table.find("start")->value<toml::date>()) {
    date =
        std::chrono::local_days(std::chrono::year(written->year) / written->month / written->day);
  } else if (const auto text = table.find("start")->value<std::string>()) {
    date = parse_date(*text);
  }
  if (!date) fail(table.origin("start"), "time.start must be a date, such as 2019-01-01");
  return *date;
}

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
  if (table.has("start")) {
    time.start = start_date(table);
    time.days_without_series = std::max(1, static_cast<int>(hours_per_year / hours));
  }
  return time;
}

struct SeriesEntry {
  std::string name;
  CaseTable table;
  std::shared_ptr<SeriesFile> file;
};

std::vector<SeriesEntry> open_series(const CaseTable& root, CaseContext& context) {
  if (!root.has("series")) return {};
  const toml::table* tables = root.find("series")->as_table();
  if (tables == nullptr) fail(root.origin("series"), "write each series as [series.NAME]");
  // TOML tables have no order, but the first series as written sets the zone.
  std::vector<std::pair<std::string, const toml::node*>> written;
  for (const auto& [name, node] : *tables) written.emplace_back(name.str(), &node);
  std::ranges::stable_sort(written, {}, [](const auto& entry) {
    const int line = origin_of(entry.second->source()).line;
    return std::tuple(line == 0, line, entry.second->source().begin.column);
  });
  SeriesFiles files(context);
  std::vector<SeriesEntry> entries;
  for (const auto& [name, node] : written) {
    const CaseTable table = series_table(*node, name);
    entries.push_back({name, table, files.open(table)});
  }
  return entries;
}

bool is_used_as_price(const toml::node& node, const std::string& series) {
  const auto uses = [&](const toml::node& part) { return is_used_as_price(part, series); };
  if (const toml::array* list = node.as_array())
    return std::any_of(list->begin(), list->end(), uses);
  const toml::table* table = node.as_table();
  return table != nullptr && std::any_of(table->begin(), table->end(), [&](const auto& entry) {
           const std::string_view key = entry.first.str();
           const bool prices =
               key.ends_with("price") || key.ends_with("_cost") || key == "value_of_lost_load";
           return (prices && entry.second.template value<std::string>() == series) ||
                  uses(entry.second);
         });
}

/// That of the first series that has one. Whatever is then read by a clock that nobody chose for it
/// is warned of.
std::optional<Zone> zone_of_the_files(const std::vector<SeriesEntry>& entries, Warnings& warnings) {
  const auto zoned =
      std::ranges::find_if(entries, [](auto& entry) { return entry.file && entry.file->zone(); });
  if (zoned == entries.end()) return std::nullopt;
  const Zone zone = zoned->file->zone().value_or(Zone());
  for (const SeriesEntry& entry : entries) {
    const bool tariff = entry.table.has("tariff") && !zone.has_rules();
    const bool unzoned =
        entry.file && !entry.file->zone() && (entry.file->stamps() || zone.name() == "UTC");
    if (!tariff && !unzoned) continue;
    warnings.push_back(located(entry.table.origin(),
                               fmt::format("the hours of series \"{}\" are taken as {}, like those "
                                           "of \"{}\"; time.zone sets the local clock",
                                           entry.name, zone.name(), zoned->name)));
  }
  return zone;
}

}  // namespace

void read_history(const CaseTable& root, CaseContext& context) {
  Study& study = context.study;
  TimeSettings time =
      read_time(root.table("time", {"step_minutes", "period_hours", "zone", "start"}));
  std::vector<SeriesEntry> entries = open_series(root, context);
  if (!time.zone) time.zone = zone_of_the_files(entries, study.warnings);
  std::vector<RawSeries> raw;
  for (SeriesEntry& entry : entries) {
    if (entry.table.has("tariff")) continue;
    if (entry.file) {
      entry.file->place(time.zone.value_or(Zone()));
      for (const std::string& warning : entry.file->warnings()) {
        if (std::ranges::count(study.warnings, warning) == 0) study.warnings.push_back(warning);
      }
    }
    raw.push_back(read_series(entry.table, entry.name, entry.file.get(), time,
                              {study.power_unit, is_used_as_price(root.node(), entry.name)}));
    study.warnings.insert(study.warnings.end(), raw.back().warnings.begin(),
                          raw.back().warnings.end());
    entry.file.reset();
  }
  History& history = study.history = align(std::move(raw), time, study.warnings);
  for (int i = 0; i < count(entries); ++i) {
    if (!entries[i].table.has("tariff")) continue;
    Series tariff = read_tariff(entries[i].table, history, time.zone.value_or(Zone()));
    tariff.name = entries[i].name;
    history.series.insert(history.series.begin() + i, std::move(tariff));
  }
}

}  // namespace firmgrid
