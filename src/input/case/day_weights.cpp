// Reads `days.weights`.
#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "base/fingerprint.hpp"
#include "history/clock.hpp"
#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

/// A day that is lighter still would be within the solvers' tolerances.
constexpr double most_weight_ratio = 1e6;

std::vector<double> listed_weights(const toml::array& list, const History& history) {
  if (count(list) != history.days) {
    fail(origin_of(list.source()),
         "days.weights has {} numbers, but needs one for each of the history's {} days",
         list.size(), history.days);
  }
  std::vector<double> weights;
  for (const toml::node& item : list)
    weights.push_back(number_in(item, not_negative, "each of days.weights"));
  return weights;
}

std::vector<double> weights_in(const Series& series, const History& history) {
  if (std::ranges::min(series.values) < 0)
    fail(series.lowest, "series \"{}\" is negative here, but days.weights may not be", series.name);
  std::vector<double> weights;
  for (int day = 0; day < history.days; ++day) {
    const auto first = series.values.begin() + static_cast<std::ptrdiff_t>(day) * history.steps;
    const auto [least, most] = std::minmax_element(first, first + history.steps);
    if (*most - *least > 1e-9 * *most) {
      fail(series.origin,
           "series \"{}\" gives days.weights, but goes from {:g} to {:g} within {}; a day has one "
           "weight, so if these are one a day, give the series step_minutes = {:g}",
           series.name, *least, *most, day_label(history, day), 60 * history.period_hours());
    }
    weights.push_back(*first);
  }
  return weights;
}

/// What is stored on a day that counts once would be worth many times as much on the next.
void keep_days_apart(const Origin& weights, Study& study) {
  const auto refuse = [&](const Asset& asset) {
    fail(weights,
         "days.weights does not go with the carry_over of \"{}\", as days that stand for unequal "
         "parts of the year do not follow one another; give the whole history and "
         "days.representative instead",
         asset.name);
  };
  for (const Load& load : study.loads) {
    if (load.flexible && load.flexible->carry_over) refuse(load);
  }
  bool changed = false;
  for (Storage& storage : study.storages) {
    if (storage.carry_over && !storage.carry_over_is_default) refuse(storage);
    changed |= std::exchange(storage.carry_over, false);
    storage.carry_over_is_default = false;
  }
  if (changed) {
    study.warnings.push_back(located(
        weights,
        "days of unequal weight do not follow one another, so storage ends each as it began; "
        "carry_over = false says so"));
  }
}

}  // namespace

void read_day_weights(const CaseTable& root, CaseContext& context) {
  const CaseTable table = root.table("days");
  const toml::node* node = table.find("weights");
  if (node == nullptr) return;
  Study& study = context.study;
  History& history = study.history;
  if (const toml::array* list = node->as_array()) {
    history.weights = listed_weights(*list, history);
  } else if (node->is_string()) {
    // It is no input of a day, so it must neither deviate nor set days apart in a clustering.
    const auto series = history.series.begin() + context.series(*node, "days.weights");
    history.weights = weights_in(*series, history);
    context.weights_series = series->name;
    history.series.erase(series);
  } else {
    fail(table.origin("weights"), "days.weights must be a list of numbers, or a series' name");
  }
  Fingerprint print;
  print.add_text(study.keys_fingerprint);
  for (const double weight : history.weights) print.add(weight);
  study.keys_fingerprint = print.text();
  if (history.weights[0] > 0 &&
      std::ranges::adjacent_find(history.weights, std::not_equal_to()) == history.weights.end())
    history.weights.clear();
}

void settle_day_weights(const CaseTable& table, Study& study) {
  const History& history = study.history;
  if (history.weights.empty()) return;
  if (study.days_to_generate > 0) {
    fail(table.origin("generated"),
         "days.generated does not go with days.weights, as it learns from the training days as if "
         "they were equally likely");
  }
  const auto weight_of = [&](int day) { return history.weight_of(day); };
  bool unequal = false;
  for (const auto& [days, key] : {std::pair(&study.train, "train"), {&study.test, "test"}}) {
    if (days->empty()) continue;
    const auto [lightest, heaviest] = std::ranges::minmax(*days, {}, weight_of);
    unequal |= weight_of(lightest) != weight_of(heaviest);
    if (weight_of(lightest) > 0 && most_weight_ratio * weight_of(lightest) >= weight_of(heaviest))
      continue;
    fail(table.origin("weights"),
         "{} is in days.{} with a weight of {:g}, but needs at least a millionth of the greatest "
         "there; a hard day that stands for no part of the year belongs in days.stress",
         day_label(history, lightest), key, weight_of(lightest));
  }
  if (unequal) keep_days_apart(table.origin("weights"), study);
}

}  // namespace firmgrid
