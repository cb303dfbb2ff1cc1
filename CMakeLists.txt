cmake_minimum_required(VERSION 3.22)
project(entcap VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Entanglement capacity of quantum networks")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(ENTCAP_BUILD_TESTS "Build the tests, examples and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(ENTCAP_WERROR "Treat compiler warnings as errors" OFF)
option(ENTCAP_INSTALL "Provide the install rules" ${PROJECT_IS_TOP_LEVEL})
option(ENTCAP_FUZZ "Link the fuzz target with libFuzzer; the fuzz preset sets this" OFF)
set(ENTCAP_DATA_DIR "" CACHE PATH "Folder of third-party reference data for the optional tests")

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_library(entcap INTERFACE)
add_library(entcap::entcap ALIAS entcap)

foreach(folder support network modeler writers solvers capacity exchange pictures experiments mpi cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

if(ENTCAP_BUILD_TESTS)
  enable_testing()
  foreach(folder tests examples bench)
    if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
      add_subdirectory(${folder})
    endif()
  endforeach()
endif()

if(ENTCAP_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
  endif()
endif()
