find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 was not found, so the tests are left out; scripts/test installs it")
  return()
endif()
include(${Catch2_DIR}/Catch.cmake)

# Optimising Catch2's macros costs far more time than the tests would save.
add_compile_options(-O0)
# So does checking them for undefined behaviour.
add_compile_options(-fno-sanitize=undefined,float-cast-overflow)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(entcap_test_support STATIC ${support_sources})
entcap_configure(entcap_test_support)
target_link_libraries(entcap_test_support PUBLIC entcap_network Catch2::Catch2)
target_compile_definitions(entcap_test_support PRIVATE
  ENTCAP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  ENTCAP_DATA_DIR="${ENTCAP_DATA_DIR}"
  ENTCAP_PROGRAM="$<TARGET_FILE:entcap_cli>")
set_source_files_properties(support/brute_force.cpp support/brute_force_question.cpp
  support/brute_force_hardware.cpp PROPERTIES COMPILE_OPTIONS -O2)

# entcap_add_tests(name libraries...) makes the calling folder the test program test_<name>.
function(entcap_add_tests name)
  entcap_sources(sources)
  add_executable(test_${name} ${sources})
  entcap_configure(test_${name})
  entcap_join_by_folder(test_${name})
  target_link_libraries(test_${name} PRIVATE entcap_test_support entcap ${ARGN})
  add_dependencies(test_${name} entcap_cli)
  catch_discover_tests(test_${name} TEST_PREFIX "${name}: "
    PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 900)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
