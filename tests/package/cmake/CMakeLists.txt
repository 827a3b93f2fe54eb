# A user's project. test_packages.sh copies it beside examples/headline.c.
cmake_minimum_required(VERSION 3.13)
project(user C)

find_package(bfsens 99 QUIET)
if(bfsens_FOUND)
  message(FATAL_ERROR "bfsens ${bfsens_VERSION} was accepted for a later major version")
endif()

find_package(bfsens 1.0 REQUIRED)
if(NOT EXISTS "${bfsens_FORTRAN_SOURCE}")
  message(FATAL_ERROR "${bfsens_FORTRAN_SOURCE} is missing")
endif()

add_executable(shared headline.c)
target_link_libraries(shared bfsens::bfsens)
add_executable(static headline.c)
target_link_libraries(static bfsens::static)
