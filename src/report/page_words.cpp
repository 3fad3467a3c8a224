#include "report/page_words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "history/clock.hpp"
#include "report/verdict.hpp"

namespace firmgrid {
namespace {

std::string span_of_days(const History& history, const DaySet& days) {
  return fmt::format("{}, from {} to {}", figure(count(days)), day_label(history, days.front()),
                     day_label(history, days.back()));
}

std::string what_is_built(const Outcome& outcome) {
  // Like assets at several buses are summed, and so are lines.
  std::vector<std::pair<std::string, std::array<double, 3>>> families;
  for (const auto& [size, amount] : outcome.plan) {
    if (amount == 0) continue;
    const Owner& owner = outcome.owners[size.owner];
    const std::string name =
        owner.kind == AssetKind::line ? "line rating" : owner.name.substr(0, owner.name.rfind('@'));
    if (families.empty() || families.back().first != name) families.push_back({name, {}});
    families.back().second.at(static_cast<std::size_t>(size.dimension)) += amount;
  }
  if (families.empty()) return "Build nothing new.";
  std::vector<std::string> parts;
  const std::string& unit = outcome.study->power_unit;
  for (const auto& [name, sums] : families) {
    const auto [power, energy, charging] = sums;
    parts.push_back(fmt::format(
        "{} {}{} of {}{}", figure(power), unit,
        energy > 0 ? fmt::format(" and {} {}h", figure(energy), unit) : "", name,
        charging > 0 ? fmt::format(" (with {} {} for charging)", figure(charging), unit) : ""));
  }
  const std::string capital =
      outcome.cost.capital > 0
          ? ", for " + money_in_words(outcome.cost.capital, outcome.study->currency)
          : "";
  return fmt::format("Build {}{}.", fmt::join(parts, ", "), capital);
}

std::string how_it_holds(const Outcome& outcome) {
  const Study& study = *outcome.study;
  if (!outcome.totals.test)
    return "It has not been tested: every figure here is from the days that it was planned on.";
  const DayTotals& test = *outcome.totals.test;
  return fmt::format(
      "On {} that it had never seen, each run on its own, it costs {} a year in all, and {}.",
      counted(test.days, "day"),
      money_in_words(outcome.cost.investment + test.operating_cost, study.currency),
      test.short_days == 0
          ? "serves every load"
          : fmt::format("leaves {} of the demand unserved, on {}", percent(test.unserved_share()),
                        counted(test.short_days, "day")));
}

/// The case's, and then those of the first few loads that have their own.
std::string lost_load_in_words(const Study& study) {
  constexpr int most_named = 5;
  const auto in_words = [&](const std::optional<Price>& price) -> std::string {
    if (!price) return "not priced";
    if (price->series != none) return "series " + study.history.series[price->series].name;
    return fmt::format("{} a {}h", money_in_words(price->constant, study.currency),
                       study.power_unit);
  };
  std::vector<std::string> parts;
  int own = 0;
  for (const Load& load : study.loads) {
    if (load.value_of_lost_load && ++own <= most_named)
      parts.push_back(fmt::format("{}: {}", load.name, in_words(load.value_of_lost_load)));
  }
  if (own == 0) return in_words(study.value_of_lost_load);
  if (own > most_named) parts.push_back(fmt::format("{} more have their own", own - most_named));
  if (own < count(study.loads)) parts.push_back("the rest: " + in_words(study.value_of_lost_load));
  return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace

Sentences plain_answer(const Outcome& outcome) {
  std::string cost = verdict(outcome);
  std::ranges::replace(cost, '\n', ' ');
  Sentences text{what_is_built(outcome), cost + "That cost is in sample.", how_it_holds(outcome)};
  for (const std::string& sentence : outcome.findings.evidence) text.push_back(sentence);
  if (const Sentences ac = ac_sentences(outcome); !ac.empty())
    text.push_back("AC power flow. " + ac[0]);
  if (const Sentences order = time_order_sentences(outcome); !order.empty())
    text.push_back("Run in time order. " + order[0]);
  for (const std::string& limit : outcome.broken_limits)
    text.push_back("It breaks a limit: " + limit + ".");
  return text;
}

std::vector<TextRow> assumptions(const Outcome& outcome) {
  const Study& study = *outcome.study;
  const History& history = study.history;
  const Network& network = study.network;
  std::vector<TextRow> rows{
      {"Method", method_in_words(outcome)},
      {"Minimised", std::string(name_of(study.objective, objective_names)) + " cost"},
      {"Training days", span_of_days(history, study.train)}};
  if (!study.test.empty()) rows.push_back({"Test days", span_of_days(history, study.test)});
  if (!study.stress.empty()) rows.push_back({"Stress days", span_of_days(history, study.stress)});
  rows.push_back({"Time", fmt::format("steps of {:g} minutes, in periods of {:g} hours",
                                      60 * history.step_hours(), history.period_hours())});
  rows.push_back({"Network", fmt::format("{}, {} and {}", name_of(network.physics, physics_names),
                                         counted(count(network.buses), "bus", "buses"),
                                         counted(count(network.lines), "line"))});
  if (network.loss_allowance > 0)
    rows.push_back({"Allowance for losses", percent(network.loss_allowance) +
                                                " on every load, and within the demand shown"});
  rows.push_back({"Discount rate", fmt::format("{:g}%", 100 * study.discount_rate)});
  rows.push_back({"Value of lost load", lost_load_in_words(study)});
  if (study.emission_price > 0)
    rows.push_back({"Price of emissions", money_in_words(study.emission_price, study.currency)});
  for (int i = 0; i < count(limit_names); ++i) {
    const PlanLimit& limit = study.limits[static_cast<LimitName>(i)];
    if (limit.is_set())
      rows.push_back({fmt::format("Limit: {}", limit_names.at(i)), figure(limit.value)});
  }
  rows.push_back({"The model",
                  "One year stands for the plan's life, without load growth. The network is "
                  "balanced three-phase. The plan has no unit commitment."});
  if (!study.storages.empty()) {
    const auto carried = std::ranges::count_if(study.storages, &Storage::carry_over);
    rows.push_back({"Storage", carried == 0 ? "Ends each period as it began"
                               : carried == count(study.storages)
                                   ? "Carries over from day to day, with all the days foreseen"
                                   : "Some carries over, with all the days foreseen; the rest ends "
                                     "each period as it began"});
  }
  return rows;
}

}  // namespace firmgrid
