find_package(CLI11 REQUIRED)

entcap_sources(sources)
add_executable(entcap_cli ${sources})
entcap_configure(entcap_cli)
target_link_libraries(entcap_cli PRIVATE entcap CLI11::CLI11)
# Nothing here is hot, and the parser and JSON templates are slow to optimise.
target_compile_options(entcap_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(entcap_cli PROPERTIES
  OUTPUT_NAME entcap RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
