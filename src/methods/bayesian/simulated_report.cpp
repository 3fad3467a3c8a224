#include "methods/bayesian/simulated_report.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "files/json_text.hpp"
#include "report/evidence_text.hpp"

namespace firmgrid {
namespace {

nlohmann::ordered_json simulated_json(const BayesianSettings& settings,
                                      const Simulated& simulated) {
  nlohmann::ordered_json entry{{"simulator", name_of(settings.simulator, simulator_names)},
                               {"test_cost", or_null(simulated.test_cost)}};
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

void report_simulation(Outcome& outcome, const BayesianSettings& settings,
                       const Simulated& simulated) {
  Findings& findings = outcome.findings;
  findings.result["bayesian"] = simulated_json(settings, simulated);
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
