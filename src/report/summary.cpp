#include "report/summary.hpp"

#include <algorithm>
#include <cmath>

#include "assess/units.hpp"
#include "report/hedge_text.hpp"
#include "report/text_table.hpp"
#include "report/wind_text.hpp"

namespace firmgrid {
namespace {

std::string money(const Study& study, double amount) {
  return figure(amount) + (study.currency.empty() ? "" : " " + study.currency);
}

std::string method_in_words(const Outcome& outcome) {
  const Study& study = *outcome.study;
  const MethodSettings& method = study.method;
  std::string days = counted(count(study.train), "training day");
  if (study.reduction)
    days = fmt::format("{} for {}", counted(study.reduction->days, "representative day"), days);
  if (method.name == Method::deterministic) return "deterministic, on the mean of " + days;
  if (method.takes_worst_day()) return "robust, on the worst of " + days;
  if (method.name == Method::robust || method.name == Method::moment) {
    return fmt::format(
        "{} {}{}",
        outcome.rules ? "moment, with operating rules for"
                      : "robust, on the worst deviation from each of",
        days, std::isinf(method.budget) ? "" : fmt::format(", with budget {:g}", method.budget));
  }
  if (outcome.hedge) {
    return fmt::format("wasserstein, within a radius of {} around {}{}",
                       figure(outcome.hedge->radius.value_or(0)), days,
                       method.support == Support::unbounded ? ", on unbounded support" : "");
  }
  if (method.name == Method::endogenous)
    return fmt::format("endogenous, on {}, with epsilon {:g}", days, method.epsilon);
  if (method.cvar_weight == 0) return "stochastic, on " + days;
  return fmt::format("stochastic, on {}, with weight {:g} on the worst {:g}%", days,
                     method.cvar_weight, 100 * (1 - method.cvar_alpha));
}

/// "costs 5 EUR a year to run": what the case minimises.
std::string cost_in_words(const Outcome& outcome) {
  const Study& study = *outcome.study;
  if (study.objective == Objective::investment)
    return fmt::format("costs {} to build.", money(study, outcome.objective));
  const char* certainty = !outcome.hedge || outcome.worst_case_is_exact() ? ""
                          : outcome.hedge->proved                         ? "at most "
                                                                          : "at least ";
  return fmt::format("costs {}{} a year{}{}.", certainty, money(study, outcome.objective),
                     study.objective == Objective::operation ? " to run" : "",
                     outcome.hedge    ? " in the worst case"
                     : outcome.margin ? ", margin included"
                                      : "");
}

std::string verdict(const Outcome& outcome) {
  const std::string cost = cost_in_words(outcome);
  if (outcome.status == Status::evaluated) return fmt::format("The given plan {}\n", cost);
  const std::string proof =
      outcome.lower_bound
          ? fmt::format("No plan costs less than {}{}.", figure(*outcome.lower_bound),
                        outcome.gap ? fmt::format(" (gap {})", percent(*outcome.gap)) : "")
          : "No lower bound is known yet.";
  if (outcome.status == Status::optimal) return fmt::format("The plan {} {}\n", cost, proof);
  if (outcome.status == Status::heuristic)
    return fmt::format("The best plan found {}\nThis method cannot prove it the best. {}\n", cost,
                       proof);
  const char* why = outcome.status == Status::time_limit    ? "The time limit was reached"
                    : outcome.status == Status::interrupted ? "The search was interrupted"
                    : outcome.status == Status::unproved    ? "The proof of the worst case ended"
                                                            : "Rounding stalled the search";
  return fmt::format("{} before the gap closed.\nThe best plan so far {} {}\n", why, cost, proof);
}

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
      outcome.capital_cost > 0 ? ", for a capital cost of " + money(study, outcome.capital_cost)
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
      if (std::abs(value) <= 1e-9 * std::abs(outcome.total_cost())) return std::string();
      return figure(std::abs(outcome.total_cost()) > 1e4 ? std::round(value) : value);
    };
    TextRow row{name, cell(investment), cell(operating), cell(investment + operating),
                energy > 0 ? figure(energy) : ""};
    if (name == "total" || !(row[1] + row[2] + row[4]).empty()) rows.push_back(std::move(row));
  };
  for (const AssetCost& cost : outcome.costs)
    add(cost.name, cost.investment, cost.operating, cost.energy);
  add(outcome.margin ? "margin" : "risk premium", 0, outcome.risk_premium, 0);
  add("total", outcome.investment_cost, outcome.operating_cost, 0);
  return fmt::format("\nA year's cost{} and energy delivered, in sample\n{}",
                     study.currency.empty() ? "" : " in " + study.currency,
                     text_table(rows, "lrrrr"));
}

std::string days_table(const Outcome& outcome) {
  const Study& study = *outcome.study;
  const bool emits =
      outcome.training.energies.emissions > 0 || study.limits[LimitName::emissions].is_set();
  const bool shares = study.limits[LimitName::renewable_share].is_set();
  const bool unserved = study.limits[LimitName::unserved_share].is_set();
  std::vector<TextRow> rows{{"", "days", "mean cost a year",
                             fmt::format("shed {}h a year", study.power_unit), "days short",
                             unserved ? "unserved" : "", shares ? "renewable" : "",
                             emits ? "emissions a year" : ""}};
  const auto add = [&](const std::string& name, const DayTotals& totals) {
    rows.push_back({name, figure(totals.days),
                    figure(outcome.investment_cost + totals.operating_cost), figure(totals.shed),
                    figure(totals.short_days), unserved ? percent(totals.unserved_share()) : "",
                    shares ? percent(totals.renewable_share()) : "",
                    emits ? figure(totals.energies.emissions) : ""});
  };
  add("training (in sample)", outcome.training);
  if (outcome.training_on_true_wind)
    add("the same, on the simulated wakes", *outcome.training_on_true_wind);
  if (outcome.test) add("test (never seen)", *outcome.test);
  std::string text = "\nHow it holds\n" + text_table(rows, "lrrrrrrr");
  if (!outcome.test)
    return text + "  It is untested: name days that it has not seen in days.test.\n";
  if (outcome.test->short_days > 0 && !study.value_of_lost_load) {
    text += "  The test cost leaves out the shed energy, which this case does not price.\n";
  }
  return text;
}

std::string rules_text(const Outcome& outcome) {
  if (!outcome.rules) return "";
  const RuleCheck& check = outcome.rules->check;
  std::string text = fmt::format(
      "\nOperating rules, which see each step and {} before it\n"
      "  {} were run on {} random and {} corner deviations: {}.\n"
      "  With them a year costs {} on average, and {} at the worst of those.\n",
      outcome.rules->memory == 0 ? "nothing" : counted(outcome.rules->memory, "step"),
      check.saved ? "The saved rules" : "They", figure(check.samples), figure(check.corners),
      check.violations == 0 ? "none broke a limit" : figure(check.violations) + " broke a limit",
      figure(outcome.investment_cost + check.mean_cost),
      figure(outcome.investment_cost + check.worst_cost));
  for (const std::string& limit : check.broken) text += "  " + limit + "\n";
  return text +
         "  The other tables run each day with foresight; the risk premium is what rules add.\n";
}

std::string reduction_text(const Outcome& outcome) {
  if (!outcome.reduction) return "";
  const double error = outcome.reduction->error;
  return fmt::format(
      "\nThe bound and the costs by asset are on the representative days. On all the training days "
      "the\n"
      "same method prices this plan at {}: the reduction was {} too {}.\n",
      money(*outcome.study, outcome.reduction->objective), percent(std::abs(error)),
      error < 0 ? "low" : "high");
}

}  // namespace

std::string summary_text(const Outcome& outcome) {
  std::string text = fmt::format("{}: {}\n", outcome.study->name, method_in_words(outcome));
  text += verdict(outcome) + what_to_build(outcome) + cost_table(outcome) + hedge_text(outcome) +
          rules_text(outcome) + margin_text(outcome) + wake_text(outcome) + days_table(outcome) +
          stress_text(outcome) + reduction_text(outcome);
  if (!outcome.broken_limits.empty()) text += "\nLimits that the plan breaks\n";
  for (const std::string& limit : outcome.broken_limits) text += "  " + limit + "\n";
  const bool threaded = outcome.strategy != Strategy::extensive;
  return text + fmt::format("\n{} in {:.2f} s{}.\n",
                            !outcome.strategy ? "Evaluated"
                            : threaded        ? "Solved by decomposition"
                                              : "Solved as the extensive form",
                            outcome.seconds,
                            threaded ? " on " + counted(outcome.threads, "thread") : "");
}

}  // namespace firmgrid
