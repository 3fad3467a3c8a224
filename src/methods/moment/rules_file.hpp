// The `rules` of a result, as docs/operating-rules.md describes them.
#pragma once

#include <filesystem>
#include <optional>

#include "methods/moment/rules.hpp"

namespace firmgrid {

/// As JSON, one decision to a line.
std::string rules_json(const Study& study, const RuleModel& model, const Rules& rules);

/// The rules in a result file, if it has any for exactly these days; else `warnings` may say why
/// not.
std::optional<std::vector<DayRules>> read_rules(const std::filesystem::path& file,
                                                const Study& study, const RuleModel& model,
                                                const Scenarios& days, Warnings& warnings);

}  // namespace firmgrid
