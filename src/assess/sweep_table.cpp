#include "assess/sweep_table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace firmgrid {

std::vector<std::string> SweepTable::settings(const SweepPoint& point) const {
  std::vector<std::string> result;
  result.reserve(keys.size());
  for (int k = 0; k < count(keys); ++k) result.push_back(keys[k] + "=" + point.values[k]);
  return result;
}

void SweepTable::warn(const SweepPoint& point, std::string_view text) {
  warnings.push_back(fmt::format("at {}: {}", fmt::join(settings(point), ", "), text));
}

void SweepTable::keep(SweepPoint& point, Outcome outcome) {
  const Study& study = *outcome.study;
  for (const std::string& text : outcome.warnings) {
    if (std::ranges::count(study.warnings, text) == 0) {
      warn(point, text);
    } else if (std::ranges::count(warnings, text) == 0) {
      warnings.push_back(text);
    }
  }
  for (const std::string& text : outcome.broken_limits) warn(point, text);
  // A heuristic's answer is complete, so it does not hide a point that stopped short.
  if (outcome.status != Status::optimal &&
      (outcome.status != Status::heuristic || status == Status::optimal))
    status = outcome.status;
  outcome.drop_dispatch();
  outcome.study = std::make_shared<Study>(Study{.name = study.name,
                                                .currency = study.currency,
                                                .power_unit = study.power_unit,
                                                .objective = study.objective});
  point.outcome = std::move(outcome);
}

}  // namespace firmgrid
