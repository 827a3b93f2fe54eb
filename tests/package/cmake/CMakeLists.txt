# A user's project. test_packages.sh copies it beside the installed examples.
cmake_minimum_required(VERSION 3.13)
project(user C Fortran)

find_package(bfsens 99 QUIET)
if(bfsens_FOUND)
  message(FATAL_ERROR "bfsens ${bfsens_VERSION} was accepted for a later major version")
endif()

find_package(bfsens 1.0 REQUIRED)

add_executable(shared headline.c)
target_link_libraries(shared bfsens::bfsens)
add_executable(static headline.c)
target_link_libraries(static bfsens::static)
add_executable(fortran optimal_blowing.f90 "${bfsens_FORTRAN_SOURCE}")
target_link_libraries(fortran bfsens::bfsens)
