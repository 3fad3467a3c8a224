// Reads `time` and `series`.
#include <algorithm>
#include <cmath>
#include <set>

#include "base/input_limits.hpp"
#include "history/alignment.hpp"
#include "input/case/series.hpp"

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
  const int minutes = table.get<int>("step_minutes");
  const auto hours = table.get<double>("period_hours");
  const double steps = hours * 60 / minutes;
  const Origin origin = table.origin(table.has("period_hours") ? "period_hours" : "step_minutes");
  if (std::abs(steps - std::round(steps)) > 1e-9 || steps < 0.5) {
    fail(origin, "a period of {:g} hours is not a whole number of {}-minute steps", hours, minutes);
  }
  if (steps > most_steps) fail(origin, "a period may have at most {} steps", most_steps);
  TimeSettings time{std::chrono::minutes(minutes), static_cast<int>(std::lround(steps))};
  if (table.has("zone"))
    time.zone = Zone::named(table.get<std::string>("zone"), table.origin("zone"));
  if (table.has("start")) {
    time.start = start_date(table);
    time.days_without_series = std::max(1, static_cast<int>(hours_per_year / hours));
  }
  return time;
}

struct SeriesEntry {
  std::string name;
  CaseTable table;
  SeriesUse use;
};

/// Notes the first key that names each series as a price, and the first that does as a power.
void find_uses(const toml::node& node, const std::vector<ValueForm>& forms,
               std::map<std::string, SeriesUse>& uses) {
  for (const ValueForm& form : forms) {
    const bool price = form.kind == ValueForm::Kind::price;
    if (node.is_string() && (price || form.kind == ValueForm::Kind::profile)) {
      SeriesUse& use = uses[node.as_string()->get()];
      std::optional<Origin>& first = price ? use.as_price : use.as_power;
      if (!first) first = origin_of(node.source());
    } else if (node.is_array() && table_in(form.items) != nullptr) {
      for (const toml::node& item : *node.as_array()) find_uses(item, form.items, uses);
    } else if (node.is_table()) {
      for (const auto& [name, value] : *node.as_table()) {
        const Key* key = form.table != nullptr ? form.table->find(name.str()) : nullptr;
        find_uses(value, key != nullptr ? key->type.forms : form.items, uses);
      }
    }
  }
}

std::vector<SeriesEntry> list_series(const CaseTable& root, CaseContext& context) {
  if (!root.has("series")) return {};
  const toml::table* tables = root.find("series")->as_table();
  if (tables == nullptr) fail(root.origin("series"), "write each series as [series.NAME]");
  if (count(*tables) > most_series)
    fail(root.origin("series"), "the case has more than the limit of {} series", most_series);
  // TOML tables have no order, but the first series as written sets the zone.
  std::vector<std::pair<std::string, const toml::node*>> written;
  for (const auto& [name, node] : *tables) written.emplace_back(name.str(), &node);
  std::ranges::stable_sort(written, {}, [](const auto& entry) {
    const int line = origin_of(entry.second->source()).line;
    return std::tuple(line == 0, line, entry.second->source().begin.column);
  });
  std::map<std::string, SeriesUse> uses;
  find_uses(root.node(), takes::table(root.keys()).forms, uses);
  std::vector<SeriesEntry> entries;
  for (const auto& [name, node] : written) {
    uses[name].power_unit = context.study.power_unit;
    entries.push_back({name, series_table(*node, name, &context), uses[name]});
  }
  return entries;
}

/// That of the first series that has one. Whatever is then read by a clock that nobody chose for it
/// is warned of.
std::optional<Zone> zone_of_the_files(const std::vector<SeriesEntry>& entries, SeriesFiles& files,
                                      Warnings& warnings) {
  const auto zoned = std::ranges::find_if(entries, [&](const SeriesEntry& entry) {
    const auto file = files.open(entry.table);
    return file && file->zone();
  });
  if (zoned == entries.end()) return std::nullopt;
  const Zone zone = files.open(zoned->table)->zone().value_or(Zone());
  for (const SeriesEntry& entry : entries) {
    const auto file = files.open(entry.table);
    const bool tariff = entry.table.has("tariff") && !zone.has_rules();
    const bool unzoned = file && !file->zone() && (file->stamps() || zone.name() == "UTC");
    if (!tariff && !unzoned) continue;
    warnings.push_back(located(entry.table.origin(),
                               fmt::format("the hours of series \"{}\" are taken as {}, like those "
                                           "of \"{}\"; time.zone sets the local clock",
                                           entry.name, zone.name(), zoned->name)));
  }
  return zone;
}

/// All but the tariffs. Also settles the zone.
std::vector<RawSeries> read_sources(const std::vector<SeriesEntry>& entries, TimeSettings& time,
                                    CaseContext& context) {
  Warnings& warnings = context.study.warnings;
  SeriesFiles files(context);
  if (!time.zone) time.zone = zone_of_the_files(entries, files, warnings);
  std::vector<RawSeries> raw;
  std::set<std::string> of_files;
  int values = 0;
  for (const SeriesEntry& entry : entries) {
    if (entry.table.has("tariff")) continue;
    const auto file = files.open(entry.table);
    if (file) {
      file->place(time.zone.value_or(Zone()));
      for (const std::string& warning : file->warnings()) {
        if (of_files.insert(warning).second) warnings.push_back(warning);
      }
    }
    raw.push_back(read_series(entry.table, entry.name, file.get(), time, entry.use));
    warnings.insert(warnings.end(), raw.back().warnings.begin(), raw.back().warnings.end());
    if ((values += count(raw.back().lines)) > most_series_values)
      fail(entry.table.origin(), "with this one, the series pass the limit of {} values in all",
           most_series_values);
  }
  return raw;
}

}  // namespace

const KeyTable time_keys{
    "`[time]`",
    "",
    {{"step_minutes", takes::whole(1, most_step_minutes), "min", 60,
      "Finer data is averaged; coarser data is held"},
     {"period_hours", takes::number(positive), "h", 24,
      "The length of a \"day\", over which ramps wrap, and storage unless it carries over"},
     {"zone", takes::text(), "", KeyDefault::told("that of the first series with one"),
      "`\"Europe/Paris\"`, `\"UTC\"` or `\"+01:00\"`: where midnight is, and how stamps without an "
      "offset are read"},
     {"start", takes::date(), "", KeyDefault::told("the first midnight that all series share"),
      "The date of day 1"}}};

void read_history(const CaseTable& root, CaseContext& context) {
  Study& study = context.study;
  TimeSettings time = read_time(root.table("time"));
  const std::vector<SeriesEntry> entries = list_series(root, context);
  std::vector<RawSeries> raw = read_sources(entries, time, context);
  History& history = study.history = align(std::move(raw), time, study.warnings);
  check_history_size(history, count(entries), root.origin("series"));
  for (int i = 0; i < count(entries); ++i) {
    if (!entries[i].table.has("tariff")) continue;
    Series tariff = read_tariff(entries[i].table, history, time.zone.value_or(Zone()));
    tariff.name = entries[i].name;
    history.series.insert(history.series.begin() + i, std::move(tariff));
  }
}

}  // namespace firmgrid
