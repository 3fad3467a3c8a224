// What `firmgrid check` shows: enough of a case to see a wrong unit before solving it.
#pragma once

#include <string>

#include "case/study.hpp"

namespace firmgrid {

std::string overview_text(const Study& study);
std::string overview_json(const Study& study);

}  // namespace firmgrid
