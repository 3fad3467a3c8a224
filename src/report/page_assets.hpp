// The files of `page/`, and Chart.js. CMake writes their definitions.
#pragma once

#include <string_view>

namespace firmgrid {

extern const std::string_view page_style;
extern const std::string_view page_script;
extern const std::string_view chart_library;

}  // namespace firmgrid
