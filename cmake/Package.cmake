# `cpack --config build/CPackConfig.cmake` builds a Debian package of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_PACKAGE_DESCRIPTION
  "Computes how many entangled pairs per time slot a quantum network can deliver
between two users: exactly, as certified bounds, or as an estimate. This package
holds the entcap program, and the C++ library with its CMake package.")

# The project names no maintainer, so the package names whoever builds it.
if(NOT CPACK_PACKAGE_CONTACT)
  execute_process(COMMAND git config user.name WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    OUTPUT_VARIABLE CPACK_PACKAGE_CONTACT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT CPACK_PACKAGE_CONTACT)
  set(CPACK_PACKAGE_CONTACT unknown)
endif()

# The program needs none of these: the first are for linking the library, the last for mpirun.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "coinor-libcbc-dev, libfmt-dev, libpugixml-dev, libtbb-dev, libyaml-cpp-dev, pkgconf, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, librsvg2-bin")
if(TARGET entcap_mpi)
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", openmpi-bin")
endif()
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/PackageDepends.cmake)
set(CPACK_ENTCAP_PROGRAM ${PROJECT_BINARY_DIR}/entcap)

include(CPack)
