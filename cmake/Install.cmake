# What `cmake --install` puts in place: the program, the library and its CMake package, the
# example configs and the manual.
include(CMakePackageConfigHelpers)

set(private_dir ${CMAKE_INSTALL_LIBDIR}/entcap)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/entcap)

install(TARGETS entcap_cli)
if(TARGET entcap_mpi)
  install(TARGETS entcap_mpi LIBRARY DESTINATION ${private_dir})
endif()

get_property(parts GLOBAL PROPERTY ENTCAP_PARTS)
install(TARGETS entcap ${parts} EXPORT entcapTargets ARCHIVE DESTINATION ${private_dir})
install(DIRECTORY include/entcap TYPE INCLUDE)
install(EXPORT entcapTargets NAMESPACE entcap:: DESTINATION ${package_dir})
configure_package_config_file(cmake/entcapConfig.cmake.in entcapConfig.cmake
  INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(entcapConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/entcapConfig.cmake
  ${PROJECT_BINARY_DIR}/entcapConfigVersion.cmake DESTINATION ${package_dir})

install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/entcap)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
