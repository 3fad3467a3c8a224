# Defines firmgrid::klu. Debian 12's SuiteSparse has no CMake package.
find_path(KLU_INCLUDE_DIR klu.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(KLU_LIBRARY klu REQUIRED)
add_library(firmgrid::klu INTERFACE IMPORTED)
target_include_directories(firmgrid::klu INTERFACE "${KLU_INCLUDE_DIR}")
target_link_libraries(firmgrid::klu INTERFACE "${KLU_LIBRARY}")
