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

# The program writes its man page and its completions from its own list of flags.
if(NOT CMAKE_CROSSCOMPILING)
  set(kinds man bash zsh)
  set(files entcap.1 entcap _entcap)
  set(folders ${CMAKE_INSTALL_MANDIR}/man1 ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
    ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/usage)
  foreach(kind file folder IN ZIP_LISTS kinds files folders)
    set(path ${PROJECT_BINARY_DIR}/usage/${file})
    install(CODE "execute_process(COMMAND \"$<TARGET_FILE:entcap_cli>\" help --${kind}
      OUTPUT_FILE \"${path}\" COMMAND_ERROR_IS_FATAL ANY)")
    install(FILES ${path} DESTINATION ${folder})
  endforeach()
  # Debian's zsh looks here under /usr, and in site-functions only under /usr/local.
  install(FILES ${PROJECT_BINARY_DIR}/usage/_entcap
    DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
endif()

install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/entcap)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
