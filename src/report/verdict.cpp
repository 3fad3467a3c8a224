#include "report/verdict.hpp"

#include <fmt/format.h>

#include "assess/units.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

/// "costs 5 EUR a year to run": what the case minimises.
std::string cost_in_words(const Outcome& outcome) {
  const Study& study = *outcome.study;
  if (study.objective == Objective::investment)
    return fmt::format("costs {} to build.",
                       money_in_words(outcome.cost.objective, study.currency));
  const char* certainty = !outcome.hedge || outcome.worst_case_is_exact() ? ""
                          : outcome.hedge->proved                         ? "at most "
                                                                          : "at least ";
  return fmt::format("costs {}{} a year{}{}.", certainty,
                     money_in_words(outcome.cost.objective, study.currency),
                     study.objective == Objective::operation ? " to run" : "",
                     outcome.hedge ? " in the worst case" : outcome.findings.cost_remark);
}

}  // namespace

std::string method_in_words(const Outcome& outcome) {
  const Study& study = *outcome.study;
  std::string days = counted(
      count(study.train), study.history.weights.empty() ? "training day" : "weighted training day");
  if (study.history.generated > 0)
    days += fmt::format(" ({} of them generated)", figure(study.history.generated));
  if (study.reduction)
    days = fmt::format("{} for {}", counted(study.reduction->days, "representative day"), days);
  return study.method->in_words(days, outcome);
}

std::string verdict(const Outcome& outcome) {
  const std::string cost = cost_in_words(outcome);
  if (outcome.status == Status::evaluated) return fmt::format("The given plan {}\n", cost);
  const std::string proof =
      outcome.cost.lower_bound
          ? fmt::format(
                "No plan costs less than {}{}.", figure(*outcome.cost.lower_bound),
                outcome.cost.gap ? fmt::format(" (gap {})", percent(*outcome.cost.gap)) : "")
          : "No lower bound is known yet.";
  if (outcome.status == Status::optimal) return fmt::format("The plan {} {}\n", cost, proof);
  const bool bounds = outcome.study->method->traits().guarantee != Guarantee::nothing;
  if (outcome.status == Status::heuristic)
    return fmt::format("The best plan found {}\nThis method cannot prove it the best.{}\n", cost,
                       bounds ? " " + proof : "");
  if (!bounds) {
    return fmt::format("{} before the search ended.\nThe best plan so far {}\n",
                       outcome.status == Status::simulator_failed ? "The simulator failed"
                       : outcome.status == Status::time_limit     ? "The time limit was reached"
                                                                  : "It was interrupted",
                       cost);
  }
  const char* why = outcome.status == Status::time_limit    ? "The time limit was reached"
                    : outcome.status == Status::interrupted ? "The search was interrupted"
                    : outcome.status == Status::unproved    ? "The proof of the worst case ended"
                                                            : "The bounds stopped moving";
  return fmt::format("{} before the gap closed.\nThe best plan so far {} {}\n", why, cost, proof);
}

std::string built_in_words(const Outcome& outcome) {
  std::vector<std::string> parts;
  int last_owner = none;
  for (const auto& [size, amount] : outcome.plan) {
    if (amount == 0) continue;
    const std::string text =
        fmt::format("{} {}{}", figure(amount), unit_of(*outcome.study, size.dimension),
                    size.dimension == Dimension::charge_power ? " for charging" : "");
    if (std::exchange(last_owner, size.owner) == size.owner) {
      parts.back() += " and " + text;
    } else {
      parts.push_back(outcome.owners[size.owner].name + " " + text);
    }
  }
  return parts.empty() ? "nothing" : fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace firmgrid
