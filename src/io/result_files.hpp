// The files of a result, as docs/results.md describes them.
#pragma once

#include <filesystem>
#include <string>

#include "assess/outcome.hpp"

namespace firmgrid {

std::string_view status_name(Status status);
std::string result_json(const Outcome& outcome);
void write_result(const Outcome& outcome, std::string_view page,
                  const std::filesystem::path& folder);

}  // namespace firmgrid
