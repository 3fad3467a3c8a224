#include "results/evidence_json.hpp"

#include <algorithm>

#include "files/json_text.hpp"
#include "results/figures.hpp"

namespace firmgrid {
namespace {

using json = nlohmann::ordered_json;

json place_json(const Outcome& outcome, const Evidence& evidence, int step) {
  const int steps = outcome.study->history.steps;
  return {{"day", evidence.runs[step / steps].day.day + 1}, {"step", step % steps + 1}};
}

json ac_json(const Outcome& outcome, const Evidence& evidence, const AcCheck& check) {
  const Network& network = outcome.study->network;
  json entry{{"in_sample", evidence.in_sample},
             {"clean", check.is_clean()},
             {"hours", check.step_hours * count(check.steps)},
             {"hours_out_of_limits", check.hours_out_of_limits()},
             {"hours_low_voltage", check.hours(&AcStep::low_voltage)},
             {"hours_high_voltage", check.hours(&AcStep::high_voltage)},
             {"hours_overloaded", check.hours(&AcStep::overloaded)},
             {"hours_losses_uncovered", check.hours_uncovered()},
             {"hours_not_converged", check.hours_unsolved()},
             {"losses", check.losses_a_year()},
             {"loss_share", check.loss_share()}};
  const int low = check.worst([](const AcStep& step) { return -step.v_min; });
  if (low == none) return entry;
  const AcStep& high = check.steps[check.worst([](const AcStep& step) { return step.v_max; })];
  const AcStep& loaded = check.steps[check.worst([](const AcStep& step) { return step.loading; })];
  entry.update({{"v_min", check.steps[low].v_min},
                {"v_min_bus", network.buses[check.steps[low].v_min_bus].name},
                {"v_max", high.v_max},
                {"v_max_bus", network.buses[high.v_max_bus].name}});
  if (loaded.loaded_line != none)
    entry.update(
        {{"loading", loaded.loading}, {"loaded_line", network.lines[loaded.loaded_line].name}});
  return entry;
}

json time_order_json(const Outcome& outcome, const Evidence& evidence, const TimeOrder& order) {
  return {{"in_sample", evidence.in_sample},
          {"look_ahead_hours", outcome.study->checks.look_ahead_hours},
          {"hours", order.step_hours * count(order.shed)},
          {"gaps", order.gaps},
          {"operating_cost", order.operating_cost},
          {"unserved", order.unserved},
          {"dumped", order.dumped},
          {"hours_short", order.hours_short},
          {"violated_hours", order.violated_hours},
          {"longest_shortage_hours", order.longest_shortage_hours},
          {"longest_shortage_start",
           order.longest_shortage_start == none
               ? json()
               : place_json(outcome, evidence, order.longest_shortage_start)}};
}

json outage_json(const Evidence& evidence, const Outage& outage) {
  json entry{{"in_sample", evidence.in_sample},
             {"horizon_hours", outage.horizon_hours},
             {"least_hours", std::ranges::min(outage.hours)},
             {"median_hours", outage.median_hours()}};
  for (const int duration : {1, 4, 12, 24, 72, 168})
    entry["share_surviving"][std::to_string(duration)] = outage.share_surviving(duration);
  return entry;
}

json tightening_json(const Outcome& outcome) {
  const Network& network = outcome.study->network;
  json entry{{"clean", outcome.record.tightening.back().hours_failing == 0},
             {"extra_cost", outcome.record.tightening.back().objective -
                                outcome.record.tightening.front().objective},
             {"loss_allowance", network.loss_allowance},
             {"v_min_margins", json::object()},
             {"v_max_margins", json::object()},
             {"rating_margins", json::object()}};
  for (const Bus& bus : network.buses) {
    if (bus.low_margin > 0) entry["v_min_margins"][bus.name] = bus.low_margin;
    if (bus.high_margin > 0) entry["v_max_margins"][bus.name] = bus.high_margin;
  }
  for (const Line& line : network.lines) {
    if (line.rating_margin > 0) entry["rating_margins"][line.name] = line.rating_margin;
  }
  for (const TighteningRound& round : outcome.record.tightening) {
    entry["rounds"].push_back({{"objective", round.objective},
                               {"loss_allowance", round.loss_allowance},
                               {"hours_failing", round.hours_failing}});
  }
  return entry;
}

}  // namespace

void add_evidence(json& result, const Outcome& outcome) {
  if (!outcome.record.tuning.empty()) {
    const Dial dial = outcome.study->method->dial();
    json& tuning = result["tuning"] = {{"dial", dial.key}, {"chosen", or_null(dial.value)}};
    for (const DialTrial& trial : outcome.record.tuning)
      tuning["trials"].push_back(
          {{"value", trial.value}, {"cost", or_null(trial.cost)}, {"shed", trial.shed}});
  }
  if (outcome.study->history.generated > 0)
    result["train"]["generated_days"] = outcome.study->history.generated;
  if (!outcome.study->history.weights.empty()) {
    for (const Scenario& day : scenarios_of(outcome.study->history, outcome.study->train))
      result["train"]["weights"][key_of(day)] = day.weight;
  }
  if (!outcome.record.tightening.empty()) result["tightening"] = tightening_json(outcome);
  if (!outcome.evidence) return;
  const Evidence& evidence = *outcome.evidence;
  if (evidence.ac) result["ac_check"] = ac_json(outcome, evidence, *evidence.ac);
  if (evidence.time_order)
    result["time_order"] = time_order_json(outcome, evidence, *evidence.time_order);
  if (evidence.outage) result["outage"] = outage_json(evidence, *evidence.outage);
  result["money"]["in_sample"] = evidence.in_sample;
  for (const Figure& figure : figures_of(outcome))
    result[json::json_pointer(figure.path)] = or_null(figure.value);
}

}  // namespace firmgrid
