# The `fuzz` preset links this with libFuzzer. Other builds only compile it, to keep it in step.
if(ENTCAP_FUZZ)
  add_executable(fuzz_readers readers.cpp)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz_readers OBJECT readers.cpp)
endif()
entcap_configure(fuzz_readers)
target_link_libraries(fuzz_readers PRIVATE entcap_network)
