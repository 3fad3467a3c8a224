// Reads prices by hour, weekday and month.
#include <algorithm>
#include <array>
#include <bitset>

#include "base/text.hpp"
#include "input/case/series.hpp"
#include "input/tables/stamp_spelling.hpp"

namespace firmgrid {
namespace {

constexpr int day_minutes = 1440;
using Chosen = std::bitset<day_minutes>;

constexpr std::array<std::string_view, 7> weekday_names{
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};
constexpr std::array<std::string_view, 12> month_names{
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};

struct TariffRule {
  double price = 0;
  Chosen minutes;
  Chosen weekdays;
  Chosen months;
};

/// The two ends of each item of "a-b, c..d, e".
std::vector<std::pair<std::string, std::string>> spans_in(const CaseTable& table,
                                                          std::string_view key) {
  std::string text;
  const auto add = [&](const toml::node& node) {
    text += (text.empty() ? "" : ",") +
            (node.is_integer() ? bus_name(node) : node.value_or(std::string("?")));
  };
  if (const toml::array* list = table.find(key)->as_array()) {
    for (const toml::node& node : *list) add(node);
  } else {
    add(*table.find(key));
  }
  std::vector<std::pair<std::string, std::string>> spans;
  for (const std::string_view item : split(text, ',')) {
    const std::size_t mark = std::min(item.find('-'), item.find(".."));
    const std::string_view last =
        mark == std::string_view::npos ? item : item.substr(mark + (item[mark] == '-' ? 1 : 2));
    spans.emplace_back(lowercase(trim(item.substr(0, mark))), lowercase(trim(last)));
  }
  return spans;
}

Chosen chosen_by_name(const CaseTable& table, std::string_view key,
                      std::span<const std::string_view> names) {
  if (!table.has(key)) return Chosen().set();
  const bool months = names.size() == month_names.size();
  const auto index = [&](const std::string& word) {
    for (int i = 0; i < count(names); ++i) {
      if ((word.size() >= 3 && names[i].starts_with(word)) ||
          (months && parse_number(word) == i + 1))
        return i;
    }
    fail(table.origin(key), "\"{}\" in {} is not understood; write {}", word, table.path(key),
         months ? R"("jun-sep" or "11-2")" : R"("mon-fri" or "sat, sun")");
  };
  Chosen chosen;
  for (const auto& [first, last] : spans_in(table, key)) {
    for (int i = index(first); chosen.set(i), i != index(last);) i = (i + 1) % count(names);
  }
  return chosen;
}

Chosen chosen_minutes(const CaseTable& table) {
  if (!table.has("hours")) return Chosen().set();
  Chosen chosen;
  for (const auto& [first, last] : spans_in(table, "hours")) {
    const auto minute = [](const std::string& text) {
      const auto time =
          parse_spelling(parse_number(text) && !contains(text, ".") ? text + ":00" : text);
      return time && time->form == DateForm::absent ? time->seconds.value_or(0) / 60 : none;
    };
    const int from = minute(first);
    const int to = minute(last);
    if (from == none || to == none || from == to) {
      fail(table.origin("hours"),
           R"({} must be times from and until, such as "17:00-21:00" or "22-6")",
           table.path("hours"));
    }
    for (int i = from; i < to + (to < from ? day_minutes : 0); ++i) chosen.set(i % day_minutes);
  }
  return chosen;
}

std::vector<TariffRule> read_tariff_rules(const CaseTable& table, bool dated) {
  std::vector<TariffRule> rules;
  for (const CaseTable& rule : table.tables("tariff")) {
    const auto price = rule.get<double>("price");
    if (!dated && (rule.has("weekdays") || rule.has("months")))
      fail(rule.origin(),
           "weekdays and months need dates, but no series has stamps; give time.start");
    rules.push_back({price, chosen_minutes(rule), chosen_by_name(rule, "weekdays", weekday_names),
                     chosen_by_name(rule, "months", month_names)});
  }
  return rules;
}

const KeyType span_items = takes::text() | takes::whole(0);
const KeyType span_list = span_items | takes::list(span_items);

}  // namespace

const KeyTable tariff_keys{
    "Rules of a tariff",
    "The last [rule](input-files.md#tariffs) that fits sets the price.",
    {{"price", takes::number(any_number), "money/energy", KeyDefault::required(),
      "While the rule fits"},
     {"hours", span_list, "", KeyDefault::told("all"),
      R"(From and until, such as `"17:00-21:00"` or `"22-6"`)"},
     {"weekdays", span_list, "", KeyDefault::told("all"), R"(Such as `"mon-fri"` or `"sat, sun"`)"},
     {"months", span_list, "", KeyDefault::told("all"), R"(Such as `"jun-sep"` or `"11-2"`)"}}};

Series read_tariff(const CaseTable& table, const History& history, const Zone& zone) {
  using namespace std::chrono;
  const std::vector<TariffRule> rules = read_tariff_rules(table, history.start.has_value());
  const sys_seconds start(history.start.value_or(local_seconds()).time_since_epoch() -
                          history.utc_offset.value_or(seconds(0)));
  const int step_minutes = static_cast<int>(history.step.count() / 60);
  Series series{.values =
                    std::vector<double>(static_cast<std::size_t>(history.days) * history.steps)};
  local_seconds clock;
  for (std::int64_t minute = 0; minute < std::ssize(series.values) * step_minutes; ++minute) {
    // Clocks change on a quarter of an hour.
    const sys_seconds time = start + minutes(minute);
    clock = minute % 15 != 0 ? clock + minutes(1) : (history.start ? zone : Zone()).clock_at(time);
    const local_days day = floor<days>(clock);
    const unsigned weekday_index = weekday(day).iso_encoding() - 1;
    const unsigned month_index = unsigned(year_month_day(day).month()) - 1;
    const auto rule = std::find_if(rules.rbegin(), rules.rend(), [&](const TariffRule& one) {
      return one.minutes[(clock - day) / minutes(1)] && one.weekdays[weekday_index] &&
             one.months[month_index];
    });
    if (rule == rules.rend()) {
      fail(table.origin("tariff"),
           "{} has no price for {}; start it with a rule that has only a price",
           table.path("tariff"), format_stamp({clock}).substr(history.start ? 0 : 11));
    }
    // A running mean, so that a step at one price has exactly that price.
    double& mean = series.values[minute / step_minutes];
    mean += (rule->price - mean) / static_cast<double>(minute % step_minutes + 1);
  }
  finish_series(table, series);
  series.lowest = table.origin("tariff");
  return series;
}

}  // namespace firmgrid
