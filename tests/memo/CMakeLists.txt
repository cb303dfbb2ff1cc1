# The memo is compiled in, and nothing else, so that ThreadSanitizer has all the code in view and
# its build takes seconds: oneTBB's and CBC's libraries are not built for it.
add_executable(test_memo memo_test.cpp ${PROJECT_SOURCE_DIR}/capacity/factoring/memo.cpp)
entcap_configure(test_memo)
target_include_directories(test_memo PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(test_memo PRIVATE -O1)
target_link_libraries(test_memo PRIVATE Threads::Threads)

foreach(case growth free_growth contention limit)
  add_test(NAME "memo: ${case}" COMMAND test_memo ${case})
  set_tests_properties("memo: ${case}" PROPERTIES TIMEOUT 300)
endforeach()
