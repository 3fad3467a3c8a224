// The files of a result, as docs/results.md describes them.
#pragma once

#include <string>

#include "assess/outcome.hpp"
#include "results/result_folder.hpp"

namespace firmgrid {

std::string_view status_name(Status status);
std::string result_json(const Outcome& outcome);
/// They refer to the outcome. `page` makes its report.
ResultFiles result_files(const Outcome& outcome, std::string (*page)(const Outcome&));

}  // namespace firmgrid
