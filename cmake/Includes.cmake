# entcap_check_includes(target FOLDERS names... HEADERS names... OWN_HEADERS names... LINKS targets...)
# makes it a build error for the calling folder's files, or for the public headers OWN_HEADERS, to
# include anything else of ours than the private headers in FOLDERS and the public HEADERS.
function(entcap_check_includes target)
  cmake_parse_arguments(MAY "" "" "FOLDERS;HEADERS;OWN_HEADERS;LINKS" ${ARGN})
  file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
  foreach(header IN LISTS MAY_OWN_HEADERS)
    list(APPEND files ${PROJECT_SOURCE_DIR}/include/entcap/${header}.hpp)
  endforeach()
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CheckIncludes.cmake)
  set(stamp ${CMAKE_CURRENT_BINARY_DIR}/includes.checked)
  add_custom_command(OUTPUT ${stamp}
    COMMAND ${CMAKE_COMMAND} -DTARGET=${target} "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${files}"
      "-DFOLDERS=${MAY_FOLDERS}" "-DHEADERS=${MAY_HEADERS}" "-DLINKS=${MAY_LINKS}" -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
    DEPENDS ${files} ${script} COMMENT "Checking what ${target} includes" VERBATIM)
  # As a source of the target itself, the check would wait for all the libraries that it links.
  add_custom_target(${target}_includes DEPENDS ${stamp})
  add_dependencies(${target} ${target}_includes)
endfunction()
