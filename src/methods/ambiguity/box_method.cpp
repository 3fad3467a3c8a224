#include "methods/ambiguity/box_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace firmgrid {

const KeyTable budget_keys{
    "`robust` with the box, and `moment`",
    "",
    {{"budget", takes::number(limit_or_inf) | takes::word("auto"), "series", infinity,
      "How many may deviate fully at each step. It may be fractional, or [chosen by "
      "cross-validation](evidence.md#choosing-the-dial)."}}};

const KeyTable proof_keys{
    "`robust` with the box, `wasserstein` and `moment`",
    "",
    {{"proof_effort", takes::number(limit_or_inf), "", 1,
      "Scales the work allowed for [proving a worst case](robust-planning.md#what-is-proved), or "
      "for [rules whose gap stands still](operating-rules.md#memory-and-time)"}}};

// Until it is chosen, any budget will do to check the case.
BoxMethod::BoxMethod(const Section& section)
    : tunes_(section.says("budget", "auto")), budget_(tunes_ ? 1 : section.get<double>("budget")) {}

std::vector<double> BoxMethod::dial_values(const Study& study) const {
  const auto moving = std::ranges::count_if(study.history.series, [](const Series& s) {
    return !s.only_a_source && (s.up > 0 || s.down > 0);
  });
  std::vector<double> budgets{0, 0.25, 0.5};
  for (int budget = 1; budget < moving; budget += 1 + budget / 2) budgets.push_back(budget);
  if (moving > 0) budgets.push_back(static_cast<double>(moving));
  return budgets;
}

std::string BoxMethod::terms() const {
  return std::isinf(budget_) ? "" : fmt::format("budget {:g}", budget_);
}

std::string BoxMethod::objection(const Study& study) {
  const bool deviates = std::ranges::any_of(study.history.series,
                                            [](const Series& s) { return s.up > 0 || s.down > 0; });
  return deviates ? "" : "no series has up or down";
}

std::string BoxMethod::budget_in_words() const {
  return std::isinf(budget_) ? "" : ", with " + terms();
}

void BoxMethod::set_budget(double budget) {
  budget_ = budget;
  tunes_ = false;
}

}  // namespace firmgrid
