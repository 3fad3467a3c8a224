# Writes the examples into a source file, named in examples_source, so that `firmgrid init` has them anywhere.
file(GLOB_RECURSE example_files CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/examples"
  examples/*.toml examples/*.py examples/data/*)
set(example_entries "")
foreach(name IN LISTS example_files)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/examples/${name}")
  file(READ "${PROJECT_SOURCE_DIR}/examples/${name}" text)
  string(APPEND example_entries "      {\"${name}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()

set(examples_source "${PROJECT_BINARY_DIR}/generated/examples.cpp")
file(CONFIGURE OUTPUT "${examples_source}" @ONLY CONTENT [[
#include "api/examples.hpp"

using std::string_view_literals::operator""sv;

constexpr firmgrid::ExampleFile files[] = {
@example_entries@};

std::span<const firmgrid::ExampleFile> firmgrid::example_files() { return files; }
]])
