option(ENTCAP_BUILD_BENCHMARKS "Build the benchmarks along with the tests" ON)
if(NOT ENTCAP_BUILD_BENCHMARKS)
  return()
endif()

# Each file here is a program, bench_<name>. They share the code in support/.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(entcap_bench_support STATIC ${support_sources})
entcap_configure(entcap_bench_support)
entcap_join_by_folder(entcap_bench_support)
target_link_libraries(entcap_bench_support PUBLIC entcap)
target_compile_definitions(entcap_bench_support PRIVATE
  ENTCAP_SOURCE_DIR="${PROJECT_SOURCE_DIR}" ENTCAP_DATA_DIR="${ENTCAP_DATA_DIR}")

file(GLOB benchmarks CONFIGURE_DEPENDS *.cpp)
foreach(source ${benchmarks})
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} ${source})
  entcap_configure(bench_${name})
  add_dependencies(bench_${name} entcap_cli)
  target_link_libraries(bench_${name} PRIVATE entcap_bench_support)
  target_compile_definitions(bench_${name} PRIVATE
    ENTCAP_SOURCE_DIR="${PROJECT_SOURCE_DIR}" ENTCAP_DATA_DIR="${ENTCAP_DATA_DIR}"
    ENTCAP_PROGRAM="$<TARGET_FILE:entcap_cli>")
endforeach()
