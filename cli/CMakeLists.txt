entcap_find(libcli11-dev CLI11)

entcap_sources(sources)
add_executable(entcap_cli ${sources})
entcap_configure(entcap_cli)
entcap_join_by_folder(entcap_cli)
entcap_optimise_lightly(entcap_cli)
target_link_libraries(entcap_cli PRIVATE entcap CLI11::CLI11)
# The program is a user of the library like any other, so it gets no private header but its own.
get_property(public_headers GLOBAL PROPERTY ENTCAP_HEADERS)
entcap_check_includes(entcap_cli FOLDERS cli HEADERS ${public_headers} LINKS CLI11::CLI11)
set_target_properties(entcap_cli PROPERTIES
  OUTPUT_NAME entcap RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
