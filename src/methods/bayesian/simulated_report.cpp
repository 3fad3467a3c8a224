#include "methods/bayesian/simulated_report.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "files/json_text.hpp"
#include "report/evidence_text.hpp"

namespace firmgrid {
namespace {

/// "emissions is 12, above its limit of 10"
std::string reading_in_words(const Study& study, const LimitReading& reading) {
  const bool daily = study.limits.each_day && std::ranges::count(quota_names, reading.name) > 0;
  const char* side = reading.excess == 0                          ? "within"
                     : reading.name == LimitName::renewable_share ? "below"
                                                                  : "above";
  return fmt::format("{}{} is {:.6g}, {} its limit of {:.6g}", name_of(reading.name, limit_names),
                     daily ? " on the worst day" : "", reading.value, side,
                     study.limits[reading.name].value);
}

nlohmann::ordered_json simulated_json(const Study& study, const BayesianSettings& settings,
                                      const Simulated& simulated) {
  nlohmann::ordered_json entry{{"simulator", name_of(settings.simulator, simulator_names)},
                               {"test_cost", or_null(simulated.test_cost)}};
  for (const LimitReading& reading : simulated.limits) {
    entry["limits"][std::string(name_of(reading.name, limit_names))] = {
        {"limit", study.limits[reading.name].value},
        {"value", reading.value},
        {"kept", reading.excess == 0}};
  }
  if (simulated.steps.empty()) return entry;
  entry.update({{"algorithm", name_of(settings.algorithm, algorithm_names)},
                {"sampling", name_of(settings.sampling, sampling_names)},
                {"evaluations", simulated.steps.size()},
                {"resumed", simulated.resumed},
                {"simulated_days", simulated.days},
                {"estimate", simulated.steps.back().believed},
                {"standard_deviation", or_null(simulated.steps.back().deviation)},
                {"error", or_null(simulated.error())}});
  for (const Simulated::Step& step : simulated.steps) entry["estimates"].push_back(step.believed);
  return entry;
}

Sentences simulated_sentences(const Outcome& outcome, const Simulated& simulated) {
  const Study& study = *outcome.study;
  Sentences text;
  if (!simulated.steps.empty()) {
    const Simulated::Step& last = simulated.steps.back();
    const double deviation = last.deviation.value_or(0);
    text.push_back(fmt::format(
        "After {}{} of {} in all, the search puts this plan at {} a year{} (in sample).",
        counted(count(simulated.steps), "evaluation"),
        simulated.resumed > 0 ? fmt::format(" ({} resumed)", simulated.resumed) : "",
        counted(simulated.days, "simulated day"), money_in_words(last.believed, study.currency),
        deviation > 0 ? ", with a standard deviation of " + figure(deviation) : ""));
    const int each = simulated.days / count(simulated.steps);
    if (simulated.same_days && each < count(study.train)) {
      text.back() += fmt::format(
          " That is for the same {} throughout, so it leaves out how other days differ.",
          counted(each, "day"));
    }
  }
  if (!simulated.limits.empty()) {
    std::vector<std::string> readings;
    readings.reserve(simulated.limits.size());
    for (const LimitReading& reading : simulated.limits)
      readings.push_back(reading_in_words(study, reading));
    text.push_back(
        fmt::format("On all the training days (in sample), {}.", fmt::join(readings, "; ")));
  }
  if (simulated.test_cost) {
    text.push_back(fmt::format("On {}, the simulator gives {} a year{}.", judged_on(outcome),
                               money_in_words(*simulated.test_cost, study.currency),
                               simulated.error()
                                   ? fmt::format(": the search's figure was {:+.2f}% off",
                                                 100 * simulated.error().value_or(0))
                                   : ""));
  }
  return text;
}

}  // namespace

std::vector<std::string> broken_in_simulation(const Study& study, const Simulated& simulated) {
  std::vector<std::string> broken;
  for (const LimitReading& reading : simulated.limits) {
    if (reading.excess > 0 && reading.name != LimitName::stress_shed)
      broken.push_back("by the simulator, " + reading_in_words(study, reading));
  }
  return broken;
}

void report_simulation(Outcome& outcome, const BayesianSettings& settings,
                       const Simulated& simulated) {
  Findings& findings = outcome.findings;
  findings.checks["bayesian"] = simulated_json(*outcome.study, settings, simulated);
  findings.timings = {{"search_seconds", simulated.search_seconds},
                      {"simulator_seconds", simulated.simulator_seconds}};
  if (!simulated.journal.empty())
    findings.appendix = fmt::format("\"journal\": {}", trim(simulated.journal));
  findings.cost_remark = " by the linear model";
  findings.evidence_title = "By the simulator";
  findings.evidence = simulated_sentences(outcome, simulated);
  for (const Simulated::Step& step : simulated.steps) {
    findings.page["evaluations"].push_back({{"observed", step.observed},
                                            {"believed", step.believed},
                                            {"deviation", step.deviation.value_or(0)}});
  }
}

}  // namespace firmgrid
