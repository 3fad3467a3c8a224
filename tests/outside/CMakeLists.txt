# A project of someone else's, which uses the installed library.
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)
find_package(firmgrid 0.1 REQUIRED)
add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE firmgrid::firmgrid)
