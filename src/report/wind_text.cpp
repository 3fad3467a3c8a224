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
  if (!outcome.stress && !outcome.stress_test) return "";
  const Study& study = *outcome.study;
  const PlanLimit& limit = study.limits[LimitName::stress_shed];
  const bool margin = outcome.stress && outcome.stress->margin > 0;
  std::vector<TextRow> rows{
      {"", "days", "days short", "mean", "worst", margin ? "mean + margin" : ""}};
  const auto add = [&](const char* name, const StressTotals& totals) {
    rows.push_back({name, figure(count(totals.runs)), figure(totals.short_days),
                    figure(totals.mean_shed), figure(totals.worst_shed),
                    totals.margin > 0 ? figure(totals.mean_shed + totals.margin) : ""});
  };
  if (outcome.stress)
    add(limit.is_set() ? "stress (in sample)" : "stress (no limit set)", *outcome.stress);
  if (outcome.stress_test) add("stress test (never seen)", *outcome.stress_test);
  return fmt::format("\n{}h shed on a stress day{}\n{}", study.power_unit,
                     limit.is_set()
                         ? fmt::format(", against a limit of {} on the {}", figure(limit.value),
                                       study.method.name == Method::robust ? "worst" : "mean")
                         : "",
                     text_table(rows, "lrrrrr"));
}

std::string margin_text(const Outcome& outcome) {
  if (!outcome.margin) return "";
  const std::vector<StressSlope>& stress = outcome.study->method.stress_slopes;
  std::vector<TextRow> rows{{"", "largest price", stress.empty() ? "" : "hours of shed", ""}};
  rows.push_back({"any load", figure(outcome.margin->load_slope),
                  stress.empty() ? "" : figure(outcome.study->history.step_hours()),
                  stress.empty() ? "" : "proved"});
  for (int i = 0; i < count(outcome.margin->plant_slopes); ++i) {
    const auto& [plant, slope] = outcome.margin->plant_slopes[i];
    TextRow& row = rows.emplace_back(TextRow{plant, figure(slope)});
    if (stress.empty()) continue;
    const bool sampled = stress[i].source == StressSlope::Source::sampled;
    row.insert(row.end(), {figure(stress[i].value),
                           sampled ? "sampled, not proved"
                                   : std::string(name_of(stress[i].source, slope_source_names))});
  }
  return fmt::format("\nThe margin's slopes, for one {} over one step\n{}",
                     outcome.study->power_unit, text_table(rows, "lrrl"));
}

}  // namespace firmgrid
