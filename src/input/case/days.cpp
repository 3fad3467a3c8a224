// Reads `days`.
#include <algorithm>
#include <sstream>

#include "history/clock.hpp"
#include "history/day_set.hpp"
#include "history/generated_days.hpp"
#include "history/net_load.hpp"
#include "input/case/case_size.hpp"
#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

const KeyType day_items = takes::text() | takes::whole(1) | takes::date();
const KeyType day_set = day_items | takes::list(day_items);

const KeyTable picking_keys{"",
                            "",
                            {{"worst", takes::whole(1), "days",
                              KeyDefault::required("how many days of highest net load to take"),
                              "`stress = { worst = 12 }` picks them by [net "
                              "load](model.md#representative-days), from all but the test days"}}};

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
  const Reduction reduction = table.read(days_keys);
  if (reduction.days > count(study.train) + study.days_to_generate) {
    fail(table.origin("representative"),
         "days.representative is {}, but there are only {} training days", reduction.days,
         study.train.size());
  }
  return reduction.days > 0 ? std::optional(reduction) : std::nullopt;
}

/// The days of the history that are in none of these sets.
DaySet days_outside(const History& history, std::initializer_list<const DaySet*> sets) {
  DaySet days;
  for (int day = 0; day < history.days; ++day) {
    if (std::ranges::none_of(
            sets, [&](const DaySet* set) { return std::ranges::binary_search(*set, day); }))
      days.push_back(day);
  }
  return days;
}

/// `{ worst = 12 }`: by net load, among the days that are not kept for a test.
DaySet pick_stress_days(const CaseTable& table, const Study& study) {
  const DaySet open = days_outside(study.history, {&study.test, &study.stress_test});
  DaySet days = by_net_load(study, scenarios_of(study.history, open));
  days.resize(table.whole_up_to("worst", count(open)));
  for (int& day : days) day = open[day];
  std::ranges::sort(days);
  return days;
}

std::optional<int> first_shared(const DaySet& one, const DaySet& other) {
  const auto shared =
      std::ranges::find_if(one, [&](int day) { return std::ranges::binary_search(other, day); });
  return shared == one.end() ? std::nullopt : std::optional(*shared);
}

void check_overlaps(const CaseTable& table, Study& study) {
  if (const auto day = first_shared(study.train, study.test)) {
    const Origin train = table.origin("train");
    fail(train.line == 0 ? train : table.origin("test"),
         "training and test days may not overlap, but {} is in both",
         day_label(study.history, *day));
  }
  const auto warn = [&](const DaySet& seen, std::string_view seen_key, const DaySet& tested,
                        std::string_view tested_key) {
    if (const auto day = first_shared(seen, tested)) {
      study.warnings.push_back(
          located(table.origin(tested_key),
                  fmt::format("{} is in both days.{} and days.{}, so that test is partly in sample",
                              day_label(study.history, *day), seen_key, tested_key)));
    }
  };
  warn(study.stress, "stress", study.test, "test");
  warn(study.stress, "stress", study.stress_test, "stress_test");
  warn(study.train, "train", study.stress_test, "stress_test");
}

}  // namespace

const KeysOf<Reduction> days_keys{
    "`[days]`",
    "A set of days is a comma-separated list of `7`, `2..73`, `1..365/7` (every seventh), "
    "`22..365/28*7` (seven in every 28) or "
    "`2019-01-01..2019-12-31`. Days are numbered from 1.",
    {{"train", day_set, "", KeyDefault::told("all not named elsewhere"), "The days to plan on"},
     {"test", day_set, "", {}, "The days to test on. They may not overlap `train`."},
     {"hold_out",
      day_set,
      "",
      {},
      "The days to test on if there is no `test`, less any that `train` names"},
     {"stress",
      day_set | takes::table(picking_keys),
      "",
      {},
      "Hard days, for `limits.stress_shed`"},
     {"stress_test", day_set, "", {}, "Hard days to test on"},
     {"weights", takes::list(takes::number(not_negative), 1) | takes::series(), "",
      KeyDefault::told("all alike"),
      "[How much of the year each day stands for](input-files.md#weighted-days): a number for each "
      "day of the history, or a series. Only their ratios count."},
     {"representative", &Reduction::days, takes::whole(1), "days", KeyDefault::told("all days"),
      "Plan on this many [representative days](model.md#representative-days)"},
     {"clustering", &Reduction::clustering, takes::one_of(clustering_names), "", "k-means",
      "How they are found"},
     {"keep_extremes", &Reduction::keep_extremes, takes::flag(), "", true,
      "Whether the peak-demand and worst net-load days are among them"},
     {"generated", takes::whole(0, 20'000), "days", 0,
      "Add this many [generated days](bayesian.md#generated-days) to the training days"}}};

void read_days(const CaseTable& root, Study& study) {
  const CaseTable table = root.table("days");
  const auto days = [&](std::string_view key) {
    return table.has(key)
               ? parse_day_set(day_set_text(*table.find(key)), study.history, table.origin(key))
               : DaySet();
  };
  study.test = days(table.has("test") ? "test" : "hold_out");
  if (!table.has("test")) {
    const DaySet named = days("train");
    std::erase_if(study.test, [&](int day) { return std::ranges::binary_search(named, day); });
  }
  study.stress_test = days("stress_test");
  study.stress =
      table.has_table("stress") ? pick_stress_days(table.table("stress"), study) : days("stress");
  study.train = table.has("train")
                    ? days("train")
                    : days_outside(study.history, {&study.test, &study.stress, &study.stress_test});
  if (!table.has("train"))
    std::erase_if(study.train, [&](int day) { return study.history.weight_of(day) == 0; });
  if (study.train.empty()) fail(table.origin("train"), "no day is left to train on");
  check_overlaps(table, study);
  study.days_to_generate = table.get<int>("generated");
  settle_day_weights(table, study);
  if (study.days_to_generate > 0 && (count(study.train) < 3 || study.history.series.empty())) {
    fail(table.origin("generated"),
         "days.generated learns from the training days, so it needs a series and at least three of "
         "them");
  }
  if (study.days_to_generate > 0) check_generation_size(study, table.origin("generated"));
  check_study_size(study);
  study.reduction = read_reduction(table, study);
}

}  // namespace firmgrid
