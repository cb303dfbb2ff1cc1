entcap_add_tests(compatibility)

# tests/package/check builds the same program against an installed entcap.
add_executable(first_release ../package/consumer/first_release.cpp)
target_link_libraries(first_release PRIVATE entcap::entcap)
add_test(NAME "compatibility: a program written against release 0.1.0 runs" COMMAND first_release)
