#include "report/comparison_output.hpp"

#include <fmt/format.h>

#include "files/csv_writer.hpp"
#include "files/json_text.hpp"
#include "history/seasons.hpp"
#include "report/page.hpp"
#include "report/text_table.hpp"
#include "report/verdict.hpp"
#include "results/result_files.hpp"

namespace firmgrid {
namespace {

constexpr std::array<std::pair<const char*, Estimate Contender::*>, 4> estimates{
    {{"realised", &Contender::realised},
     {"regret", &Contender::regret},
     {"shed", &Contender::shed},
     {"tail", &Contender::tail}}};

std::string interval(const Estimate& estimate) {
  return estimate.low == estimate.high
             ? ""
             : fmt::format("({} to {})", figure(estimate.low), figure(estimate.high));
}

/// Of the year: the seasons of which the plans were judged on no day.
double unjudged_share(const ComparisonTable& table) {
  const Study& study = *table.study;
  return unseen_share(study.history, table.folds == 0 ? study.test : study.real_train());
}

std::string comparison_csv(const ComparisonTable& table) {
  CsvWriter csv;
  csv.texts({"method", "terms", "status", "capital_cost", "promised (in sample)"});
  for (const auto& [name, member] : estimates)
    csv << fmt::format("{} (out of sample)", name) << fmt::format("{} low", name)
        << fmt::format("{} high", name);
  csv << "build";
  csv.end_row();
  for (const Contender& one : table.contenders) {
    csv << one.name << one.terms << status_name(one.outcome.status) << one.outcome.cost.capital
        << one.promised;
    for (const auto& [name, member] : estimates)
      csv << (one.*member).value << (one.*member).low << (one.*member).high;
    csv << built_in_words(one.outcome);
    csv.end_row();
  }
  return csv.content();
}

}  // namespace

std::string comparison_text(const ComparisonTable& table) {
  const Study& study = *table.study;
  std::vector<TextRow> costs{
      {"", "promised (in sample)", "realised (unseen)", "", "more than the cheapest", ""}};
  std::vector<TextRow> risks{{"", fmt::format("shed {}h a year", study.power_unit), "",
                              "a day of the worst 5% costs", ""}};
  std::string plans;
  for (const Contender& one : table.contenders) {
    costs.push_back({one.name, figure(one.promised), figure(one.realised.value),
                     interval(one.realised), figure(one.regret.value), interval(one.regret)});
    risks.push_back({one.name, figure(one.shed.value), interval(one.shed), figure(one.tail.value),
                     interval(one.tail)});
    std::string notes = one.terms;
    const Status status = one.outcome.status;
    if (status != Status::optimal)
      notes += fmt::format("{}{}, gap {}", notes.empty() ? "" : "; ", status_name(status),
                           percent(one.outcome.cost.gap.value_or(infinity)));
    plans += wrapped(fmt::format("{}{}: {}", one.name, notes.empty() ? "" : " (" + notes + ")",
                                 built_in_words(one.outcome)));
  }
  const std::string days =
      table.folds == 0 ? counted(count(study.test), "test day")
                       : fmt::format("{}, in {} blocks, each unseen by the plan that it judges",
                                     counted(count(study.train), "training day"), table.folds);
  std::string text = fmt::format(
      "{}: {} on {}\n\nA year's cost{}, with 95% confidence intervals\n{}\nOn the same unseen "
      "days\n{}",
      study.name, counted(count(table.contenders), "method"), days,
      study.currency.empty() ? "" : " in " + study.currency, text_table(costs, "lrrlrl"),
      text_table(risks, "lrlrl"));
  if (!study.value_of_lost_load)
    text += "  Costs leave out the shed energy, which this case does not price.\n";
  if (const double unjudged = unjudged_share(table); unjudged > most_of_the_year) {
    text += wrapped(fmt::format(
        "These days leave out {} of the year. They show what a hedge against the other seasons "
        "costs, but not what it saves.",
        percent(unjudged)));
  }
  text += "\nWhat each builds, from all the training days\n" + plans;
  if (!table.left_out.empty()) text += "\nLeft out\n";
  for (const auto& [name, why] : table.left_out) text += wrapped(fmt::format("{}: {}", name, why));
  return text;
}

std::string comparison_json(const ComparisonTable& table) {
  using json = nlohmann::ordered_json;
  json document{{"format", 1},
                {"judged_on", table.folds == 0 ? "test days" : "cross-validation"},
                {"folds", table.folds},
                {"days", table.contenders[0].days.size()},
                {"unjudged_share", unjudged_share(table)}};
  for (const Contender& one : table.contenders) {
    const Outcome& outcome = one.outcome;
    json& entry = document["methods"][one.name] = {{"terms", one.terms},
                                                   {"status", status_name(outcome.status)},
                                                   {"gap", or_null(outcome.cost.gap)},
                                                   {"capital_cost", outcome.cost.capital},
                                                   {"in_sample", {{"promised", one.promised}}},
                                                   {"plan", json::object()}};
    for (const auto& [name, member] : estimates) {
      entry["out_of_sample"][name] = {
          {"value", (one.*member).value}, {"low", (one.*member).low}, {"high", (one.*member).high}};
    }
    for (const auto& [size, amount] : outcome.plan)
      entry["plan"][outcome.owners[size.owner].name][name_of(size.dimension)] = amount;
  }
  document["left_out"] = json::object();
  for (const auto& [name, why] : table.left_out) document["left_out"][name] = why;
  document["warnings"] = table.warnings;
  return json_text(document);
}

ResultFiles comparison_files(const ComparisonTable& table) {
  const auto page = [&] {
    return table_page("comparison", *table.study, comparison_json(table), comparison_text(table));
  };
  return {ResultKind::comparison,
          {{"comparison.csv", [&] { return comparison_csv(table); }},
           {"report.html", page},
           {"comparison.json", [&] { return comparison_json(table); }}}};
}

}  // namespace firmgrid
