find_package(CLI11 REQUIRED)

entcap_sources(sources)
add_executable(entcap_cli ${sources})
entcap_configure(entcap_cli)
target_link_libraries(entcap_cli PRIVATE entcap CLI11::CLI11)
# Nothing here is hot, and the parser and JSON templates are slow to optimise.
target_compile_options(entcap_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(entcap_cli PROPERTIES
  OUTPUT_NAME entcap RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Where the installed program finds the MPI module, from its own folder.
file(RELATIVE_PATH module_dir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/entcap)
set_source_files_properties(team.cpp PROPERTIES COMPILE_DEFINITIONS ENTCAP_MODULE_DIR="${module_dir}")
target_link_libraries(entcap_cli PRIVATE ${CMAKE_DL_LIBS})
if(TARGET entcap_mpi)
  add_dependencies(entcap_cli entcap_mpi)
endif()
