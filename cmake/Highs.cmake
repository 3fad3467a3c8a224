# Defines firmgrid::highs: an installed HiGHS if it is recent enough, else a pinned one from PyPI.
set(FIRMGRID_HIGHSBOX_VERSION 1.15.1)
set(FIRMGRID_DEPS_DIR "${PROJECT_SOURCE_DIR}/.deps" CACHE PATH "Where packages from PyPI are kept")

add_library(firmgrid::highs INTERFACE IMPORTED)
find_package(highs 1.15 CONFIG QUIET)
if(highs_FOUND)
  message(STATUS "Using the installed HiGHS ${highs_VERSION}")
  target_link_libraries(firmgrid::highs INTERFACE highs::highs)
  set(highs_target highs::highs)
  return()
endif()

set(highsbox "${FIRMGRID_DEPS_DIR}/highsbox-${FIRMGRID_HIGHSBOX_VERSION}")
set(highs_dist "${highsbox}/highsbox/highs_dist")
if(SKBUILD)
  # There it is one of the build's requirements.
  find_package(Python REQUIRED COMPONENTS Interpreter)
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -c "import highsbox; print(highsbox.__path__[0], end='/highs_dist')"
    OUTPUT_VARIABLE highs_dist COMMAND_ERROR_IS_FATAL ANY)
endif()
if(NOT EXISTS "${highs_dist}/include/highs/interfaces/highs_c_api.h")
  message(STATUS "Installing HiGHS ${FIRMGRID_HIGHSBOX_VERSION} from PyPI (highsbox)")
  find_program(FIRMGRID_PYTHON python3 REQUIRED)
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env PIP_ROOT_USER_ACTION=ignore
            "${FIRMGRID_PYTHON}" -m pip install --quiet --disable-pip-version-check --no-deps
            --upgrade --only-binary :all: --target "${highsbox}"
            "highsbox==${FIRMGRID_HIGHSBOX_VERSION}"
    COMMAND_ERROR_IS_FATAL ANY)
endif()

# The package is built with the old C++ ABI, so only its C interface is used, and it is found by path.
find_library(highs_library highs PATHS "${highs_dist}" PATH_SUFFIXES lib lib64
             NO_DEFAULT_PATH NO_CACHE REQUIRED)
target_include_directories(firmgrid::highs INTERFACE "${highs_dist}/include/highs")
set(highs_target firmgrid::highsbox)
add_library(${highs_target} SHARED IMPORTED)
set_target_properties(${highs_target} PROPERTIES IMPORTED_LOCATION "${highs_library}" IMPORTED_SONAME libhighs.so)
target_link_libraries(firmgrid::highs INTERFACE ${highs_target})
