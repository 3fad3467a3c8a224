#include "report/evidence_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "history/clock.hpp"
#include "operation/joined_days.hpp"
#include "results/figures.hpp"

namespace firmgrid {
namespace {

std::string hours_in_words(double hours) {
  return fmt::format("{} hour{}", figure(hours), hours == 1 ? "" : "s");
}

/// Of a step counted through the evidence's days.
std::string moment_of(const Outcome& outcome, const Evidence& evidence, int step) {
  const History& history = outcome.study->history;
  return fmt::format("{}, {}", label(history, evidence.runs[step / history.steps].day),
                     step_label(history, step % history.steps));
}

std::string ac_faults(const AcCheck& check) {
  std::vector<std::string> faults;
  const auto add = [&](double hours, const char* fault) {
    if (hours > 0) faults.push_back(fmt::format("{} in {}", fault, hours_in_words(hours)));
  };
  add(check.hours(&AcStep::low_voltage), "a voltage is too low");
  add(check.hours(&AcStep::high_voltage), "a voltage is too high");
  add(check.hours(&AcStep::overloaded), "a line is overloaded");
  add(check.hours_uncovered(), "no spare supply covers the losses");
  add(check.hours_unsolved(), "the power flow does not converge");
  return fmt::format("{}", fmt::join(faults, "; "));
}

std::string with_unit(const Figure& shown, const Study& study) {
  const double value = shown.value.value_or(infinity);
  switch (shown.unit) {
    case Figure::Unit::money:
      return money_in_words(value, study.currency);
    case Figure::Unit::share:
      return percent(value);
    case Figure::Unit::energy:
      return fmt::format("{} {}h", figure(value), study.power_unit);
    case Figure::Unit::years:
      return shown.value ? fmt::format("{:.1f} years", value) : "-";
    default:
      return figure(value);
  }
}

std::string section(std::string_view title, const Sentences& sentences) {
  std::string text = sentences.empty() ? "" : fmt::format("\n{}\n", title);
  for (const std::string& sentence : sentences) text += wrapped(sentence);
  return text;
}

std::string tuning_text(const Outcome& outcome) {
  if (outcome.record.tuning.empty()) return "";
  const Dial dial = outcome.study->method->dial();
  std::vector<TextRow> rows{{std::string(dial.key), "cost a year",
                             fmt::format("shed {}h a year", outcome.study->power_unit), ""}};
  for (const DialTrial& trial : outcome.record.tuning) {
    rows.push_back({figure(trial.value), trial.cost ? figure(*trial.cost) : "no plan",
                    trial.cost ? figure(trial.shed) : "",
                    trial.value == dial.value ? "chosen" : ""});
  }
  return "\nCross-validation on the training days, each block unseen by its own plan\n" +
         text_table(rows, "rrrl");
}

}  // namespace

std::string judged_on(const Outcome& outcome) {
  const Study& study = *outcome.study;
  return study.test.empty()
             ? fmt::format(
                   "the {} (in sample)",
                   counted(count(study.real_train()),
                           study.history.generated > 0 ? "real training day" : "training day"))
             : fmt::format("the {} (out of sample)", counted(count(study.test), "test day"));
}

Sentences ac_sentences(const Outcome& outcome) {
  if (!outcome.evidence || !outcome.evidence->ac) return {};
  const Study& study = *outcome.study;
  const Evidence& evidence = *outcome.evidence;
  const AcCheck& check = *outcome.evidence->ac;
  const std::string all = hours_in_words(check.step_hours * count(check.steps));
  Sentences text{check.is_clean() ? fmt::format("Every limit holds in all {}.", all)
                                  : fmt::format("Of {}, {}.", all, ac_faults(check))};
  if (const int low = check.worst([](const AcStep& step) { return -step.v_min; }); low != none) {
    const AcStep& high = check.steps[check.worst([](const AcStep& step) { return step.v_max; })];
    const std::vector<Bus>& buses = study.network.buses;
    text.push_back(fmt::format(
        "The lowest voltage is {:.4f}, at bus {} on {}; the highest is {:.4f}, at bus {}.",
        check.steps[low].v_min, buses[check.steps[low].v_min_bus].name,
        moment_of(outcome, evidence, low), high.v_max, buses[high.v_max_bus].name));
    const AcStep& loaded =
        check.steps[check.worst([](const AcStep& step) { return step.loading; })];
    if (loaded.loaded_line != none)
      text.push_back(fmt::format("The highest loading is {:.1f}%, of {}.", 100 * loaded.loading,
                                 study.network.lines[loaded.loaded_line].name));
    text.push_back(fmt::format(
        "Losses are {} {}h a year, {} of the load; the plan {}.", figure(check.losses_a_year()),
        study.power_unit, percent(check.loss_share()),
        study.network.loss_allowance > 0 ? "allows for " + percent(study.network.loss_allowance)
                                         : "does not pay for them"));
  }
  if (!study.network.has_reactive_power())
    text.emplace_back(
        "The plan has no reactive power, so generators are taken to hold their voltages.");
  if (!check.is_clean() && !study.checks.tighten) {
    text.emplace_back(
        "Set checks.tighten = true to allow for losses and plan until the training days are "
        "clean.");
  }
  return text;
}

Sentences tightening_sentences(const Outcome& outcome) {
  if (outcome.record.tightening.empty()) return {};
  const Network& network = outcome.study->network;
  const TighteningRound& first = outcome.record.tightening.front();
  const TighteningRound& last = outcome.record.tightening.back();
  const auto narrowed =
      std::ranges::count_if(network.lines, [](const Line& line) { return line.rating_margin > 0; });
  const double low = std::ranges::max(network.buses, {}, &Bus::low_margin).low_margin;
  const double high = std::ranges::max(network.buses, {}, &Bus::high_margin).high_margin;
  std::string changes =
      fmt::format("Loads are raised by {} for losses", percent(network.loss_allowance));
  if (low > 0) changes += fmt::format("; v_min is raised by up to {:.4f}", low);
  if (high > 0) changes += fmt::format("; v_max is lowered by up to {:.4f}", high);
  if (narrowed > 0)
    changes += fmt::format("; {} lowered",
                           counted(static_cast<int>(narrowed), "rating is", "ratings are"));
  const double more = last.objective - first.objective;
  return {
      fmt::format(
          "The AC check of the training days (in sample) failed in {} at first; after {} it {}.",
          hours_in_words(first.hours_failing), counted(count(outcome.record.tightening), "round"),
          last.hours_failing == 0 ? "is clean"
                                  : "still fails in " + hours_in_words(last.hours_failing)),
      changes + ".",
      fmt::format("That takes the cost from {} to {}: {} {}.", figure(first.objective),
                  figure(last.objective), percent(std::abs(more / first.objective)),
                  more < 0 ? "less" : "more")};
}

Sentences time_order_sentences(const Outcome& outcome) {
  if (!outcome.evidence || !outcome.evidence->time_order) return {};
  const Study& study = *outcome.study;
  const Evidence& evidence = *outcome.evidence;
  const TimeOrder& order = *outcome.evidence->time_order;
  Sentences text{order.longest_shortage_start == none
                     ? "All load is served."
                     : fmt::format("{} {}h a year goes unserved. Load is short in {} of these "
                                   "days, at longest for {} from {}.",
                                   figure(order.unserved), study.power_unit,
                                   hours_in_words(order.hours_short),
                                   hours_in_words(order.longest_shortage_hours),
                                   moment_of(outcome, evidence, order.longest_shortage_start))};
  text.push_back(
      fmt::format("A year costs {}, against {} with {}.",
                  figure(outcome.cost.investment + order.operating_cost),
                  figure(outcome.cost.investment + evidence.totals.operating_cost),
                  carries_over(study) ? "all the days foreseen" : "each day run on its own"));
  if (carries_over(study)) {
    text.push_back(
        fmt::format("The operator values stored energy as the plan does{}.",
                    evidence.in_sample ? ", which has seen these days" : " at that time of year"));
  }
  if (order.dumped > 0)
    text.push_back(
        fmt::format("Minimum loads waste {} {}h a year.", figure(order.dumped), study.power_unit));
  if (order.violated_hours > 0)
    text.push_back(fmt::format("In stretches of {} in all, no dispatch kept every limit.",
                               hours_in_words(order.violated_hours)));
  if (std::ranges::any_of(quota_names, [&](LimitName name) { return study.limits[name].is_set(); }))
    text.emplace_back(
        "This operator runs for least cost, without the limits on shares and emissions.");
  if (!study.history.weights.empty())
    text.emplace_back(
        "The yearly figures follow the days' weights, though each day is run only once, so what "
        "storage carries from one to the next can distort them.");
  if (order.gaps > 0)
    text.emplace_back("The days are not all consecutive, so a long lull may be missed.");
  return text;
}

Sentences outage_sentences(const Outcome& outcome) {
  if (!outcome.evidence || !outcome.evidence->outage) return {};
  const Outage& outage = *outcome.evidence->outage;
  std::vector<double> hours = outage.hours;
  std::ranges::sort(hours);
  const double share = outcome.study->checks.critical_share;
  const bool by_load = std::ranges::any_of(
      outcome.study->loads, [](const Load& one) { return one.critical_share.has_value(); });
  const std::string load = by_load     ? "its critical load"
                           : share < 1 ? percent(share) + " of its load"
                                       : "its whole load";
  if (hours.back() == 0)
    return {fmt::format("Without the grid, the site can never carry {}.", load)};
  const auto duration = [&](double value) {
    return (value >= outage.horizon_hours ? "at least " : "") + hours_in_words(value);
  };
  return {
      fmt::format("Without the grid, the site carries {} for {} at the median start, and for {} at "
                  "the worst. It lasts 4 hours from {} of the starts, and a day from {}.",
                  load, duration(outage.median_hours()), duration(hours[0]),
                  percent(outage.share_surviving(4)), percent(outage.share_surviving(24)))};
}

std::vector<TextRow> figure_rows(const Outcome& outcome) {
  std::vector<TextRow> rows;
  for (const Figure& shown : figures_of(outcome)) {
    if (!shown.label.empty())
      rows.push_back({shown.label, with_unit(shown, *outcome.study), shown.remark});
  }
  return rows;
}

std::string evidence_text(const Outcome& outcome) {
  const std::string days = judged_on(outcome);
  const CheckSettings& checks = outcome.study->checks;
  std::string text = tuning_text(outcome) +
                     section(outcome.findings.evidence_title, outcome.findings.evidence) +
                     section("Tightened for the AC check", tightening_sentences(outcome));
  text += section("AC power flow, on " + days, ac_sentences(outcome));
  Sentences in_order = time_order_sentences(outcome);
  for (std::string& sentence : outage_sentences(outcome)) in_order.push_back(std::move(sentence));
  text += section(
      fmt::format("In time order, looking {:g} hours ahead, on {}", checks.look_ahead_hours, days),
      in_order);
  if (outcome.evidence)
    text += fmt::format("\nMoney, on {}\n{}", days, text_table(figure_rows(outcome), "lrl"));
  return text;
}

}  // namespace firmgrid
