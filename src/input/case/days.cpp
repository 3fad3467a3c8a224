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
  table.require("worst", "how many days of highest net load to take");
  DaySet days = by_net_load(study, scenarios_of(study.history, open));
  days.resize(table.integer("worst", 1, count(open)).value_or(0));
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

void read_days(const CaseTable& root, Study& study) {
  const CaseTable table =
      root.table("days", {"train", "test", "stress", "stress_test", "representative", "clustering",
                          "keep_extremes", "generated"});
  const auto days = [&](std::string_view key) {
    return table.has(key)
               ? parse_day_set(day_set_text(*table.find(key)), study.history, table.origin(key))
               : DaySet();
  };
  study.test = days("test");
  study.stress_test = days("stress_test");
  const bool picked = table.has("stress") && table.find("stress")->is_table();
  study.stress =
      picked ? pick_stress_days(table.table("stress", {"worst"}), study) : days("stress");
  study.train = table.has("train")
                    ? days("train")
                    : days_outside(study.history, {&study.test, &study.stress, &study.stress_test});
  if (study.train.empty()) fail(table.origin("train"), "no day is left to train on");
  check_overlaps(table, study);
  study.days_to_generate = table.integer("generated", 0, 20'000).value_or(0);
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
