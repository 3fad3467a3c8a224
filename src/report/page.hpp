// `report.html`: one file that holds its data, its scripts and Chart.js, and so works offline.
#pragma once

#include <string>

#include "assess/outcome.hpp"

namespace firmgrid {

std::string result_page(const Outcome& outcome);

/// For a "sweep", a "frontier" or a "comparison", from its JSON document and its text.
std::string table_page(std::string_view kind, const Study& study, const std::string& document,
                       const std::string& text);

}  // namespace firmgrid
