cmake_minimum_required(VERSION 3.25)
project(firmgrid VERSION 0.1.0 LANGUAGES CXX)

option(FIRMGRID_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()
# Designated initialisers leave fields to their defaults on purpose.
add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers)

find_package(Boost REQUIRED)
find_package(CLI11 REQUIRED)
find_package(date REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(NLopt REQUIRED)
find_package(Qhull REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)
include(cmake/Examples.cmake)
include(cmake/Highs.cmake)
include(cmake/Klu.cmake)
include(cmake/Page.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/[^/]*$")
add_library(firmgrid STATIC ${library_sources} "${page_assets_source}" "${examples_source}")
add_library(firmgrid::firmgrid ALIAS firmgrid)
target_include_directories(firmgrid PUBLIC include PRIVATE src)
target_compile_features(firmgrid PUBLIC cxx_std_20)
target_link_libraries(firmgrid PRIVATE
  Boost::headers Eigen3::Eigen EXPAT::EXPAT NLopt::nlopt PkgConfig::libzip PkgConfig::uchardet
  date::date-tz firmgrid::highs firmgrid::klu fmt::fmt nlohmann_json::nlohmann_json 
  Qhull::qhull_r TBB::tbb tomlplusplus::tomlplusplus)
target_compile_definitions(firmgrid PRIVATE FIRMGRID_VERSION="${PROJECT_VERSION}")

# With CMAKE_UNITY_BUILD, each folder is compiled and linted as one file, which is several times
# quicker from scratch. So names in a folder's anonymous namespaces must differ.
set_target_properties(firmgrid PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS library_sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(RELATIVE_PATH folder OUTPUT_VARIABLE group)
  string(MAKE_C_IDENTIFIER "${group}" group)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
endforeach()

file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(firmgrid_command ${command_sources})
set_target_properties(firmgrid_command PROPERTIES OUTPUT_NAME firmgrid)
target_include_directories(firmgrid_command PRIVATE src)
target_link_libraries(firmgrid_command PRIVATE firmgrid CLI11::CLI11 fmt::fmt)

if(FIRMGRID_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
