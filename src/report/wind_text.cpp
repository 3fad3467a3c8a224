#include "report/wind_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/text_table.hpp"

namespace firmgrid {

std::string wake_text(const Outcome& outcome) {
  if (outcome.wakes.empty()) return "";
  const bool described =
      std::ranges::any_of(outcome.wakes, [](auto& report) { return report.wake.farm.has_value(); });
  std::vector<TextRow> rows{{"", "facets", "without wakes", "as planned"}};
  if (described)
    rows[0].insert(rows[0].end(), {"simulated", "turbines", "overstated by", "at all sizes"});
  for (const WakeReport& report : outcome.wakes) {
    const Wake& wake = report.wake;
    TextRow& row = rows.emplace_back(TextRow{report.name, figure(count(wake.facets)),
                                             figure(report.unshaded), figure(report.envelope)});
    if (!wake.farm) continue;
    row[1] += fmt::format(" of {}", figure(std::max(wake.error.hull_facets, count(wake.facets))));
    row.insert(row.end(),
               {figure(report.simulated), figure(report.capacity / wake.farm->turbine_power),
                percent(report.envelope / report.simulated - 1), percent(wake.error.mean)});
  }
  return fmt::format(
      "\nWakes: the {}h a year that each farm could give, on the training days\n{}{}",
      outcome.study->power_unit, text_table(rows, "lrrrrrrr"),
      described ? "  The plan is priced on the facets, and tested on the simulation.\n"
                : "  Facets lie above a farm's true output, and the tests below use them too.\n");
}

std::string stress_text(const Outcome& outcome) {
  if (!outcome.totals.stress && !outcome.totals.stress_test) return "";
  const Study& study = *outcome.study;
  const PlanLimit& limit = study.limits[LimitName::stress_shed];
  const bool margin = outcome.totals.stress && outcome.totals.stress->margin > 0;
  std::vector<TextRow> rows{
      {"", "days", "days short", "mean", "worst", margin ? "mean + margin" : ""}};
  const auto add = [&](const char* name, const StressTotals& totals) {
    rows.push_back({name, figure(count(totals.runs)), figure(totals.short_days),
                    figure(totals.mean_shed), figure(totals.worst_shed),
                    totals.margin > 0 ? figure(totals.mean_shed + totals.margin) : ""});
  };
  if (outcome.totals.stress)
    add(limit.is_set() ? "stress (in sample)" : "stress (no limit set)", *outcome.totals.stress);
  if (outcome.totals.stress_test) add("stress test (never seen)", *outcome.totals.stress_test);
  return fmt::format("\n{}h shed on a stress day{}\n{}", study.power_unit,
                     limit.is_set()
                         ? fmt::format(", against a limit of {} on the {}", figure(limit.value),
                                       study.method->traits().limits_worst_day ? "worst" : "mean")
                         : "",
                     text_table(rows, "lrrrrr"));
}

}  // namespace firmgrid
