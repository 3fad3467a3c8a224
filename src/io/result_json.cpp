#include <array>
#include <nlohmann/json.hpp>

#include "io/result_files.hpp"

namespace firmgrid {
namespace {

using json = nlohmann::ordered_json;

constexpr int result_format = 1;
constexpr std::array<std::string_view, 6> status_names{"optimal",     "evaluated", "time_limit",
                                                       "interrupted", "stalled",   "unproved"};

json or_null(const std::optional<double>& value) { return value ? json(*value) : json(); }

json totals_json(const DayTotals& totals) {
  return {{"days", totals.days},
          {"operating_cost", totals.operating_cost},
          {"shed", totals.shed},
          {"short_days", totals.short_days},
          {"violated_days", totals.violated_days},
          {"simultaneous_charge",
           {{"steps", totals.overlap_steps}, {"energy", totals.overlap_energy}}}};
}

json plan_json(const Outcome& outcome) {
  json plan = json::object();
  for (const auto& [size, amount] : outcome.plan) {
    plan[outcome.owners[size.owner].name][name_of(size.dimension)] = amount;
  }
  return plan;
}

json costs_json(const Outcome& outcome) {
  json costs = json::array();
  for (const AssetCost& cost : outcome.costs) {
    costs.push_back({{"name", cost.name},
                     {"kind", cost.kind},
                     {"capital_cost", cost.capital},
                     {"investment_cost", cost.investment},
                     {"operating_cost", cost.operating},
                     {"energy", cost.energy}});
  }
  return costs;
}

json days_json(const std::vector<DayRun>& runs) {
  json days = json::array();
  for (const DayRun& run : runs) {
    days.push_back({{"day", run.day.day == none ? json(key_of(run.day)) : json(run.day.day + 1)},
                    {"weight", run.day.weight},
                    {"distance", run.day.distance},
                    {"cost", run.cost},
                    {"shed", run.shed_energy}});
  }
  return days;
}

json hedge_json(const Outcome& outcome, const Hedge& hedge) {
  return {{"exact", outcome.worst_case_is_exact()},
          {"found_cost", hedge.found},
          {"proved_cost", or_null(hedge.proved)},
          {"radius", or_null(hedge.radius)},
          {"distance_price", hedge.radius ? json(hedge.distance_price) : json()},
          {"days", days_json(hedge.runs)}};
}

}  // namespace

std::string_view status_name(Status status) { return name_of(status, status_names); }

std::string result_json(const Outcome& outcome) {
  const Study& study = *outcome.study;
  json result{{"format", result_format},
              {"status", status_name(outcome.status)},
              {"method", name_of(study.method.name, method_names)},
              {"name", study.name},
              {"currency", study.currency},
              {"power_unit", study.power_unit},
              {"objective", outcome.objective},
              {"lower_bound", or_null(outcome.lower_bound)},
              {"gap", or_null(outcome.gap)},
              {"investment_cost", outcome.investment_cost},
              {"capital_cost", outcome.capital_cost},
              {"operating_cost", outcome.operating_cost},
              {"risk_premium", outcome.risk_premium},
              {"plan", plan_json(outcome)},
              {"costs", costs_json(outcome)},
              {"train", totals_json(outcome.training)}};
  if (outcome.test) result["test"] = totals_json(*outcome.test);
  if (outcome.hedge) result["worst_case"] = hedge_json(outcome, *outcome.hedge);
  if (outcome.reduction && study.reduction) {
    result["reduction"] = {{"clustering", name_of(study.reduction->clustering, clustering_names)},
                           {"objective_on_all_days", outcome.reduction->objective},
                           {"error", outcome.reduction->error},
                           {"days", days_json(outcome.planning_runs)}};
  }
  if (outcome.rules) {
    const RuleCheck& check = outcome.rules->check;
    result["rule_check"] = {{"saved_rules", check.saved},     {"samples", check.samples},
                            {"corners", check.corners},       {"mean_cost", check.mean_cost},
                            {"worst_cost", check.worst_cost}, {"violations", check.violations},
                            {"broken_limits", check.broken}};
  }
  result["broken_limits"] = outcome.broken_limits;
  result["warnings"] = outcome.warnings;
  result["solver"] = {
      {"strategy", outcome.strategy ? json(name_of(*outcome.strategy, strategy_names)) : json()},
      {"threads", outcome.threads},
      {"seed", study.solver.seed},
      {"seconds", outcome.seconds}};
  // A file's name need not be UTF-8.
  std::string text = result.dump(2, ' ', false, json::error_handler_t::replace);
  // Rules are long, so they come last and keep their own, closer layout.
  if (outcome.rules) text.insert(text.rfind('\n'), ",\n  \"rules\": " + outcome.rules->json);
  return text + "\n";
}

}  // namespace firmgrid
