# A project in SCRATCH that is built with our own CMake functions. A test writes its folders.
file(REMOVE_RECURSE "${SCRATCH}")
set(source "${SCRATCH}/source")

# configure_project(folders...)
function(configure_project)
  file(WRITE "${source}/CMakeLists.txt" "cmake_minimum_required(VERSION 3.22)
project(small LANGUAGES CXX)
include(GNUInstallDirs)
include(\"${ROOT}/cmake/Dependencies.cmake\")
include(\"${ROOT}/cmake/Targets.cmake\")
add_library(entcap INTERFACE)
foreach(folder ${ARGN})
  add_subdirectory(\${folder})
endforeach()
")
  execute_process(COMMAND ${CMAKE_COMMAND} -S "${source}" -B "${SCRATCH}/build" -G "${GENERATOR}"
    "-DCMAKE_CXX_COMPILER=${COMPILER}" -DENTCAP_UNITY=ON OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# The build must fail with a message that matches `complaint`, or succeed if that is empty.
function(expect_build complaint)
  execute_process(COMMAND ${CMAKE_COMMAND} --build "${SCRATCH}/build"
    RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(complaint STREQUAL "" AND failed)
    message(FATAL_ERROR "The build failed:\n${log}")
  elseif(NOT complaint STREQUAL "" AND NOT (failed AND log MATCHES "${complaint}"))
    message(FATAL_ERROR "The build should have failed with '${complaint}':\n${log}")
  endif()
endfunction()
