# CPack runs this before it builds a package. CPack's own scan for dependencies takes in every
# binary, and so would make Open MPI a requirement; this one takes the program alone.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
if(NOT EXISTS "${CPACK_ENTCAP_PROGRAM}")
  message(FATAL_ERROR "Build ${CPACK_ENTCAP_PROGRAM} before packaging it")
endif()
find_program(shlibdeps dpkg-shlibdeps)
if(NOT shlibdeps)
  message(FATAL_ERROR "A .deb needs dpkg-shlibdeps: install dpkg-dev")
endif()

# dpkg-shlibdeps insists on a debian/control, even an empty one.
set(folder "${CPACK_PACKAGE_DIRECTORY}/_CPack_Packages/shlibdeps")
file(WRITE "${folder}/debian/control" "")
execute_process(COMMAND "${shlibdeps}" -O --warnings=0 "${CPACK_ENTCAP_PROGRAM}"
  WORKING_DIRECTORY "${folder}" OUTPUT_VARIABLE found OUTPUT_STRIP_TRAILING_WHITESPACE
  ERROR_VARIABLE complaints RESULT_VARIABLE failed)
if(failed)
  message(FATAL_ERROR "dpkg-shlibdeps failed: ${complaints}")
endif()
string(REPLACE "shlibs:Depends=" "" CPACK_DEBIAN_PACKAGE_DEPENDS "${found}")
