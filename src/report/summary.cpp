#include "report/summary.hpp"

#include <algorithm>
#include <cmath>

#include "assess/units.hpp"
#include "report/evidence_text.hpp"
#include "report/hedge_text.hpp"
#include "report/text_table.hpp"
#include "report/verdict.hpp"
#include "report/wind_text.hpp"

namespace firmgrid {
namespace {

std::string what_to_build(const Outcome& outcome) {
  const Study& study = *outcome.study;
  std::vector<TextRow> rows;
  std::vector<int> candidates;
  int built_owner = none;
  for (const auto& [size, amount] : outcome.plan) {
    if (candidates.empty() || candidates.back() != size.owner) candidates.push_back(size.owner);
    if (amount == 0) continue;
    std::string note;
    const auto remark = [&](const std::string& text) { note += (note.empty() ? "" : ", ") + text; };
    if (size.dimension == Dimension::charge_power) remark("for charging");
    if (size.terms.unit > 0)
      remark(fmt::format("{} x {}", figure(amount / size.terms.unit), figure(size.terms.unit)));
    if (size.existing > 0) remark(fmt::format("on top of {}", figure(size.existing)));
    if (std::abs(amount - size.terms.max) <= 1e-6 * amount && size.terms.unit != size.terms.max)
      remark("at its max");
    const bool first = std::exchange(built_owner, size.owner) != size.owner;
    rows.push_back({first ? outcome.owners[size.owner].name : "", figure(amount),
                    unit_of(study, size.dimension), note});
  }
  if (rows.empty()) return "\nBuild nothing.\n";
  const auto built =
      std::ranges::count_if(rows, [](const TextRow& row) { return !row[0].empty(); });
  const int unbuilt = count(candidates) - static_cast<int>(built);
  return fmt::format(
      "\nBuild{}\n{}{}",
      outcome.cost.capital > 0
          ? ", for a capital cost of " + money_in_words(outcome.cost.capital, study.currency)
          : "",
      text_table(rows, "lrll"),
      unbuilt > 0 ? fmt::format("  ({} not built)\n", counted(unbuilt, "other candidate")) : "");
}

std::string cost_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  std::vector<TextRow> rows{{"", "investment", "operation", "total", study.power_unit + "h"}};
  const auto add = [&](const std::string& name, double investment, double operating,
                       double energy) {
    const auto cell = [&](double value) {
      if (std::abs(value) <= 1e-9 * std::abs(outcome.cost.total())) return std::string();
      return figure(std::abs(outcome.cost.total()) > 1e4 ? std::round(value) : value);
    };
    TextRow row{name, cell(investment), cell(operating), cell(investment + operating),
                energy > 0 ? figure(energy) : ""};
    if (name == "total" || !(row[1] + row[2] + row[4]).empty()) rows.push_back(std::move(row));
  };
  for (const AssetCost& cost : outcome.cost.by_asset)
    add(cost.name, cost.investment, cost.operating, cost.energy);
  add(outcome.findings.premium_name, 0, outcome.cost.risk_premium, 0);
  add("total", outcome.cost.investment, outcome.cost.operating, 0);
  return fmt::format("\nA year's cost{} and energy delivered, in sample\n{}",
                     study.currency.empty() ? "" : " in " + study.currency,
                     text_table(rows, "lrrrr"));
}

std::string days_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  const bool emits =
      outcome.totals.training.energies.emissions > 0 || study.limits[LimitName::emissions].is_set();
  const bool shares = study.limits[LimitName::renewable_share].is_set();
  const bool unserved = study.limits[LimitName::unserved_share].is_set();
  std::vector<TextRow> rows{{"", "days", "mean cost a year",
                             fmt::format("shed {}h a year", study.power_unit), "days short",
                             unserved ? "unserved" : "", shares ? "renewable" : "",
                             emits ? "emissions a year" : ""}};
  const auto add = [&](const std::string& name, const DayTotals& totals) {
    rows.push_back({name, figure(totals.days),
                    figure(outcome.cost.investment + totals.operating_cost), figure(totals.shed),
                    figure(totals.short_days), unserved ? percent(totals.unserved_share()) : "",
                    shares ? percent(totals.renewable_share()) : "",
                    emits ? figure(totals.energies.emissions) : ""});
  };
  add("training (in sample)", outcome.totals.training);
  if (outcome.totals.training_on_true_wind)
    add("the same, on the simulated wakes", *outcome.totals.training_on_true_wind);
  if (outcome.totals.test) add("test (never seen)", *outcome.totals.test);
  std::string text = "\nHow it holds\n" + text_table(rows, "lrrrrrrr");
  if (!outcome.totals.test)
    return text + "  It is untested: name days that it has not seen in days.test.\n";
  if (outcome.totals.test->short_days > 0 && !study.prices_some_lost_load()) {
    text += "  The test cost leaves out the shed energy, which this case does not price.\n";
  } else if (outcome.totals.test->short_days > 0 && !study.prices_all_lost_load()) {
    text += "  The test cost leaves out what is shed of the loads that have no price.\n";
  }
  return text;
}

std::string reduction_text(const Outcome& outcome) {
  if (!outcome.reduction) return "";
  const double error = outcome.reduction->error;
  return fmt::format(
      "\nThe bound and the costs by asset are on the representative days. On all the training days "
      "the\n"
      "same method prices this plan at {}: the reduction was {} too {}.\n",
      money_in_words(outcome.reduction->objective, outcome.study->currency),
      percent(std::abs(error)), error < 0 ? "low" : "high");
}

}  // namespace

std::string summary_text(const Outcome& outcome) {
  std::string text = fmt::format("{}: {}\n", outcome.study->name, method_in_words(outcome));
  text += verdict(outcome) + what_to_build(outcome) + cost_table(outcome) + hedge_text(outcome) +
          outcome.findings.text + wake_text(outcome) + days_table(outcome) + stress_text(outcome) +
          reduction_text(outcome) + evidence_text(outcome);
  if (!outcome.broken_limits.empty()) text += "\nLimits that the plan breaks\n";
  for (const std::string& limit : outcome.broken_limits) text += "  " + limit + "\n";
  const bool bounds = outcome.study->method->traits().guarantee != Guarantee::nothing;
  const bool threaded = outcome.record.strategy != Strategy::extensive;
  return text + fmt::format("\n{} in {:.2f} s{}.\n",
                            !outcome.record.strategy ? "Evaluated"
                            : !bounds                ? "Searched"
                            : threaded               ? "Solved by decomposition"
                                                     : "Solved as the extensive form",
                            outcome.record.seconds,
                            threaded ? " on " +
                                           (outcome.record.ranks > 1
                                                ? counted(outcome.record.ranks, "rank") + " of "
                                                : "") +
                                           counted(outcome.record.threads, "thread")
                                     : "");
}

}  // namespace firmgrid
