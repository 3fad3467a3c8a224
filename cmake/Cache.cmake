# With ccache, a wheel or a second checkout reuses what has been compiled. Paths count from the source.
find_program(FIRMGRID_CCACHE ccache)
if(FIRMGRID_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" "${FIRMGRID_CCACHE}")
endif()
