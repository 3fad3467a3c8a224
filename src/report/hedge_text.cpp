#include "report/hedge_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/text_table.hpp"

namespace firmgrid {
namespace {

constexpr int days_shown = 5;
constexpr int series_shown = 6;

/// "load +12%, wind -100%": each series' sum over the day, against the day that it deviates from.
std::string changes(const Outcome& outcome, const Scenario& moved) {
  const History& history = outcome.study->history;
  const auto source = std::ranges::find_if(outcome.dispatch.planning, [&](const DayRun& run) {
    return run.day.day == moved.day && run.day.cluster == moved.cluster;
  });
  std::vector<std::string> parts;
  for (int s = 0; s < count(history.series); ++s) {
    double before = 0;
    double change = 0;
    for (int i = s * history.steps; i < (s + 1) * history.steps; ++i) {
      before += source->day.inputs[i];
      change += moved.inputs[i] - source->day.inputs[i];
    }
    if (change == 0) continue;
    parts.push_back(fmt::format("{} {}{}", history.series[s].name, change > 0 ? "+" : "-",
                                before == 0 ? figure(change) : percent(std::abs(change / before))));
  }
  if (const int more = count(parts) - series_shown; more > 1) {
    parts.resize(series_shown);
    parts.push_back(fmt::format("and {} more", more));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string days_table(const Outcome& outcome, const Hedge& hedge) {
  const Study& study = *outcome.study;
  const bool weighted = !hedge.worst_day;
  std::vector<TextRow> rows{{"", weighted ? "probability" : "", "cost that day",
                             fmt::format("shed {}h", study.power_unit),
                             weighted ? "deviation" : ""}};
  for (int i = 0; i < std::min(count(hedge.runs), days_shown); ++i) {
    const DayRun& run = hedge.runs[i];
    rows.push_back({label(study.history, {.day = run.day.day, .cluster = run.day.cluster}),
                    weighted ? percent(run.day.weight) : "", figure(run.cost),
                    figure(run.shed_energy), changes(outcome, run.day)});
  }
  const int more = count(hedge.runs) - days_shown;
  return text_table(rows, "lrrrl") +
         (more > 0 ? fmt::format("  ({} more in worst_days.csv)\n", more) : "");
}

std::string certainty(const Outcome& outcome, const Hedge& hedge) {
  if (!hedge.served) return "  The plan cannot serve these days.\n";
  if (outcome.worst_case_is_exact())
    return "  Proved: nothing in the set is worse, to within the gap.\n";
  const std::string found = fmt::format(
      "  Only searched: with these days the plan costs {} a year, and worse ones may exist.\n",
      figure(outcome.cost.investment + hedge.found));
  const char* advice = "A larger method.proof_effort, or fewer days, may narrow this.";
  if (!hedge.proved) return fmt::format("{}  No upper limit is proved. {}\n", found, advice);
  return fmt::format("{}  Proved: none takes it above {}. {}\n", found,
                     figure(outcome.cost.total()), advice);
}

}  // namespace

std::string hedge_text(const Outcome& outcome) {
  if (!outcome.hedge) return "";
  const Hedge& hedge = *outcome.hedge;
  if (!hedge.runs.empty()) {
    return "\nWhat it guards against: the costliest days of its worst case\n" +
           days_table(outcome, hedge) + certainty(outcome, hedge);
  }
  if (hedge.radius_dual == 0) return "";
  return "\nOn unbounded support the worst case is a sliver of probability at endless demand. No "
         "plan\n"
         "guards against that, so this is the stochastic plan, and the risk premium is a "
         "constant.\n";
}

}  // namespace firmgrid
