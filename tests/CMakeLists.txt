# Unit tests of the library. The tests of the command, in cli/, run under pytest.
find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(firmgrid_tests ${unit_sources})
target_include_directories(firmgrid_tests PRIVATE ../src)
target_compile_definitions(firmgrid_tests PRIVATE FIRMGRID_ROOT="${PROJECT_SOURCE_DIR}")
target_compile_options(firmgrid_tests PRIVATE -O0)
target_link_libraries(firmgrid_tests PRIVATE firmgrid Eigen3::Eigen fmt::fmt GTest::gtest_main)
gtest_discover_tests(firmgrid_tests DISCOVERY_TIMEOUT 60)

# Without libFuzzer it is only compiled, so that it keeps up with the readers.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(fuzz_readers fuzz/readers.cpp)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz_readers OBJECT fuzz/readers.cpp)
endif()
target_include_directories(fuzz_readers PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(fuzz_readers PRIVATE firmgrid fmt::fmt)
