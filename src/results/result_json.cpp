#include <array>
#include <nlohmann/json.hpp>

#include "assess/store_use.hpp"
#include "files/json_text.hpp"
#include "results/evidence_json.hpp"
#include "results/result_files.hpp"

namespace firmgrid {
namespace {

using json = nlohmann::ordered_json;

constexpr int result_format = 1;
constexpr std::array<std::string_view, 8> status_names{
    "optimal", "evaluated", "time_limit", "interrupted",
    "stalled", "unproved",  "heuristic",  "simulator_failed"};

json totals_json(const DayTotals& totals) {
  return {{"days", totals.days},
          {"operating_cost", totals.operating_cost},
          {"shed", totals.shed},
          {"short_days", totals.short_days},
          {"demand", totals.energies.demand},
          {"unserved_share", totals.unserved_share()},
          {"renewable_share", totals.renewable_share()},
          {"curtailed", totals.energies.curtailed},
          {"emissions", totals.energies.emissions},
          {"violated_days", totals.violated_days},
          {"days_over_limits", totals.days_over_limits},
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
  for (const AssetCost& cost : outcome.cost.by_asset) {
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
          {"distance_price", hedge.radius ? json(hedge.radius_dual) : json()},
          {"days", days_json(hedge.runs)}};
}

json stress_json(const StressTotals& totals) {
  json days = json::array();
  for (const DayRun& run : totals.runs)
    days.push_back({{"day", run.day.day + 1}, {"shed", run.shed_energy}});
  return {{"shed_per_day", totals.mean_shed},
          {"worst_shed", totals.worst_shed},
          {"short_days", totals.short_days},
          {"days", days}};
}

json wake_json(const WakeReport& report) {
  const Wake& wake = report.wake;
  json entry{{"capacity", report.capacity},
             {"unshaded_energy", report.unshaded},
             {"envelope_energy", report.envelope}};
  if (wake.farm) {
    entry.update({{"simulated_energy", report.simulated},
                  {"turbines", report.capacity / wake.farm->turbine_power},
                  {"hull_facets", wake.error.hull_facets},
                  {"selection_error", wake.error.selection},
                  {"mean_error", wake.error.mean}});
  }
  for (const Facet& facet : wake.facets) {
    entry["facets"].push_back(
        {{"capacity", facet.capacity}, {"resource", facet.resource}, {"constant", facet.constant}});
  }
  return entry;
}

void add_wind_and_stress(json& result, const Outcome& outcome) {
  if (outcome.totals.training_on_true_wind)
    result["train_on_true_wind"] = totals_json(*outcome.totals.training_on_true_wind);
  if (outcome.totals.stress) {
    result["stress"] = stress_json(*outcome.totals.stress);
    result["stress"]["margin"] = outcome.totals.stress->margin;
  }
  if (outcome.totals.stress_test) result["stress_test"] = stress_json(*outcome.totals.stress_test);
  for (const WakeReport& report : outcome.wakes) result["wake"][report.name] = wake_json(report);
}

json solver_json(const Outcome& outcome) {
  json solver{
      {"strategy",
       outcome.record.strategy ? json(name_of(*outcome.record.strategy, strategy_names)) : json()},
      {"threads", outcome.record.threads},
      {"seed", outcome.study->solver.seed},
      {"seconds", outcome.record.seconds},
      {"ranks", outcome.record.ranks},
      {"resumed", outcome.record.resumed},
      {"passes", outcome.record.shared_work.passes},
      {"pass_tasks", outcome.record.shared_work.tasks},
      {"pass_seconds", outcome.record.shared_work.seconds}};
  if (outcome.evidence && outcome.evidence->ac)
    solver["ac_seconds"] = outcome.evidence->ac->seconds;
  solver.update(outcome.findings.timings);
  return solver;
}

}  // namespace

std::string_view status_name(Status status) { return name_of(status, status_names); }

std::string result_json(const Outcome& outcome) {
  const Study& study = *outcome.study;
  json result{{"format", result_format},
              {"status", status_name(outcome.status)},
              {"method", study.method->traits().name},
              {"minimize", name_of(study.objective, objective_names)},
              {"name", study.name},
              {"currency", study.currency},
              {"power_unit", study.power_unit},
              {"objective", outcome.cost.objective},
              {"lower_bound", or_null(outcome.cost.lower_bound)},
              {"gap", or_null(outcome.cost.gap)},
              {"investment_cost", outcome.cost.investment},
              {"capital_cost", outcome.cost.capital},
              {"operating_cost", outcome.cost.operating},
              {"risk_premium", outcome.cost.risk_premium},
              {"plan", plan_json(outcome)},
              {"costs", costs_json(outcome)},
              {"train", totals_json(outcome.totals.training)}};
  if (outcome.totals.test) result["test"] = totals_json(*outcome.totals.test);
  for (const StoreUse& use : store_uses(outcome)) {
    result["storage"][use.name] = {{"carry_over", use.carries_over},
                                   {"least_level", use.least_level},
                                   {"most_level", use.most_level},
                                   {"energy_given", use.given}};
  }
  add_wind_and_stress(result, outcome);
  result.update(outcome.findings.measure);
  if (outcome.hedge) result["worst_case"] = hedge_json(outcome, *outcome.hedge);
  if (outcome.reduction && study.reduction) {
    result["reduction"] = {{"clustering", name_of(study.reduction->clustering, clustering_names)},
                           {"objective_on_all_days", outcome.reduction->objective},
                           {"error", outcome.reduction->error},
                           {"days", days_json(outcome.dispatch.planning)}};
  }
  result.update(outcome.findings.checks);
  add_evidence(result, outcome);
  for (const Series& series : study.history.series) {
    if (series.filled > 0) result["filled"][series.name] = series.filled;
  }
  result["broken_limits"] = outcome.broken_limits;
  result["warnings"] = outcome.warnings;
  result["solver"] = solver_json(outcome);
  std::string text = json_text(result);
  if (const std::string& appendix = outcome.findings.appendix; !appendix.empty())
    text.insert(text.rfind("\n}"), ",\n  " + appendix);
  return text;
}

}  // namespace firmgrid
