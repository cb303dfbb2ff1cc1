entcap_add_tests(compatibility)

# tests/package/check builds the same program against an installed entcap.
add_executable(first_release ../package/consumer/first_release.cpp)
target_link_libraries(first_release PRIVATE entcap::entcap)
add_test(NAME "compatibility: a program written against release 0.1.0 runs" COMMAND first_release)

# This program has a main() of its own, so it is no part of the tests' unit.
set(program ${CMAKE_CURRENT_SOURCE_DIR}/release-1325a0d/program.cpp)
get_target_property(sources test_compatibility SOURCES)
list(REMOVE_ITEM sources ${program})
set_target_properties(test_compatibility PROPERTIES SOURCES "${sources}")
add_executable(release_1325a0d ${program})
target_link_libraries(release_1325a0d PRIVATE entcap::entcap)
add_test(NAME "compatibility: a program written against release 1325a0d runs" COMMAND release_1325a0d)
