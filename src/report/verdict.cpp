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
    return fmt::format("costs {} to build.", money_in_words(outcome.objective, study.currency));
  const char* certainty = !outcome.hedge || outcome.worst_case_is_exact() ? ""
                          : outcome.hedge->proved                         ? "at most "
                                                                          : "at least ";
  return fmt::format("costs {}{} a year{}{}.", certainty,
                     money_in_words(outcome.objective, study.currency),
                     study.objective == Objective::operation ? " to run" : "",
                     outcome.hedge       ? " in the worst case"
                     : outcome.simulated ? " by the linear model"
                     : outcome.margin    ? ", margin included"
                                         : "");
}

}  // namespace

std::string method_in_words(const Outcome& outcome) {
  const Study& study = *outcome.study;
  const MethodSettings& method = study.method;
  std::string days = counted(count(study.train), "training day");
  if (study.history.generated > 0)
    days += fmt::format(" ({} of them generated)", figure(study.history.generated));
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
  if (method.name == Method::bayesian) {
    return fmt::format("bayesian ({}), with the {} simulator, on {}",
                       name_of(method.bayesian.algorithm, algorithm_names),
                       name_of(method.bayesian.simulator, simulator_names), days);
  }
  if (method.cvar_weight == 0) return "stochastic, on " + days;
  return fmt::format("stochastic, on {}, with weight {:g} on the worst {:g}%", days,
                     method.cvar_weight, 100 * (1 - method.cvar_alpha));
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
    return fmt::format("The best plan found {}\nThis method cannot prove it the best.{}\n", cost,
                       outcome.simulated ? "" : " " + proof);
  if (outcome.simulated) {
    return fmt::format("{} before the search ended.\nThe best plan so far {}\n",
                       outcome.status == Status::simulator_failed ? "The simulator failed"
                       : outcome.status == Status::time_limit     ? "The time limit was reached"
                                                                  : "It was interrupted",
                       cost);
  }
  const char* why = outcome.status == Status::time_limit    ? "The time limit was reached"
                    : outcome.status == Status::interrupted ? "The search was interrupted"
                    : outcome.status == Status::unproved    ? "The proof of the worst case ended"
                                                            : "Rounding stalled the search";
  return fmt::format("{} before the gap closed.\nThe best plan so far {} {}\n", why, cost, proof);
}

std::string built_in_words(const Outcome& outcome) {
  std::vector<std::string> parts;
  int last_owner = none;
  for (const auto& [size, amount] : outcome.plan) {
    if (amount == 0) continue;
    const std::string text =
        fmt::format("{} {}", figure(amount), unit_of(*outcome.study, size.dimension));
    if (std::exchange(last_owner, size.owner) == size.owner) {
      parts.back() += " and " + text;
    } else {
      parts.push_back(outcome.owners[size.owner].name + " " + text);
    }
  }
  return parts.empty() ? "nothing" : fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace firmgrid
