#include "report/simulated_text.hpp"

#include <fmt/format.h>

namespace firmgrid {

Sentences simulated_sentences(const Outcome& outcome) {
  if (!outcome.simulated) return {};
  const Study& study = *outcome.study;
  const Simulated& simulated = *outcome.simulated;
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

}  // namespace firmgrid
