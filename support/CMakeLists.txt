entcap_add_part(support LINKS TBB::tbb Threads::Threads ${CMAKE_DL_LIBS}
  HEADERS atomic_file error launcher mention names quantities team version
  COLD atomic_file json_text launcher machine mention names quantities)
add_compile_definitions(ENTCAP_VERSION="${PROJECT_VERSION}")

# Where an installed program finds the MPI module, from its own folder.
file(RELATIVE_PATH module_dir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/entcap)
add_compile_definitions(ENTCAP_MODULE_FROM_PROGRAM="${module_dir}")
