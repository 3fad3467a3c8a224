# Writes the report's style, its scripts and Chart.js into a source file, named in page_assets_source.
find_file(CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED
  DOC "Chart.js 3, which the reports embed")

set(page_folder "${PROJECT_SOURCE_DIR}/src/report/page")
set(page_scripts elements.js charts.js network.js dispatch.js result.js tables.js main.js)
list(TRANSFORM page_scripts PREPEND "${page_folder}/")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
  ${page_scripts} "${page_folder}/style.css" "${CHART_JS}")

file(READ "${page_folder}/style.css" page_style)
file(READ "${CHART_JS}" chart_library)
set(page_script "")
foreach(script IN LISTS page_scripts)
  file(READ "${script}" text)
  string(APPEND page_script "${text}")
endforeach()

set(page_assets_source "${PROJECT_BINARY_DIR}/generated/page_assets.cpp")
file(CONFIGURE OUTPUT "${page_assets_source}" @ONLY CONTENT [[
#include "report/page_assets.hpp"

using std::string_view_literals::operator""sv;

const std::string_view firmgrid::page_style = R"embedded(@page_style@)embedded"sv;
const std::string_view firmgrid::page_script = R"embedded(@page_script@)embedded"sv;
const std::string_view firmgrid::chart_library = R"embedded(@chart_library@)embedded"sv;
]])
