# Fails if a file includes a header of a target that its own target does not link. All our headers
# are found from the same two folders, and most libraries' from /usr/include, so the compiler cannot
# tell. Includes.cmake runs this before a target is compiled:
#
#   cmake -DTARGET=name -DROOT=folder -DFILES=paths -DFOLDERS=names -DHEADERS=names -DLINKS=targets
#         -P CheckIncludes.cmake
#
# FOLDERS are those whose private headers the files may include, and HEADERS are the public headers
# that they may, without folder and extension.
cmake_minimum_required(VERSION 3.22)

set(library_headers "^(oneapi/)?tbb/" "^pugixml" "^yaml-cpp/" "^CLI/" "^mpi\\.h$")
set(libraries TBB::tbb pugixml::pugixml yaml-cpp::yaml-cpp CLI11::CLI11 MPI::MPI_CXX)

# Sets `fault` to what is wrong with including `header` from `file`, or to nothing.
function(judge_include file header)
  set(fault "" PARENT_SCOPE)
  cmake_path(GET file PARENT_PATH own_folder)
  foreach(base "${own_folder}" "${ROOT}" "${ROOT}/include")
    cmake_path(ABSOLUTE_PATH header BASE_DIRECTORY "${base}" NORMALIZE OUTPUT_VARIABLE path)
    if(NOT EXISTS "${path}" OR IS_DIRECTORY "${path}")
      continue()
    endif()
    cmake_path(RELATIVE_PATH path BASE_DIRECTORY "${ROOT}")
    if(path MATCHES "^include/entcap/(.*)\\.hpp$")
      if(NOT CMAKE_MATCH_1 IN_LIST HEADERS)
        set(fault "which is among the HEADERS of no part that ${TARGET} links" PARENT_SCOPE)
      endif()
    elseif(file MATCHES "/include/entcap/[^/]*$")
      set(fault "but a public header must not include a private one" PARENT_SCOPE)
    elseif(path MATCHES "^([^/]*)/" AND NOT CMAKE_MATCH_1 IN_LIST FOLDERS)
      set(fault "but ${TARGET} may not use the private headers of ${CMAKE_MATCH_1}/" PARENT_SCOPE)
    endif()
    return()
  endforeach()
  foreach(pattern library IN ZIP_LISTS library_headers libraries)
    if(NOT header MATCHES "${pattern}")
      continue()
    elseif(file MATCHES "/include/entcap/[^/]*$")
      set(fault "but a public header must not include one of ${library}" PARENT_SCOPE)
    elseif(NOT library IN_LIST LINKS)
      set(fault "but ${TARGET} does not link ${library}" PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

set(directive "^[ \t]*#[ \t]*include[ \t]*[<\"]([^>\"]+)")
set(faults "")
foreach(file IN LISTS FILES)
  file(STRINGS "${file}" lines REGEX "${directive}" ENCODING UTF-8)
  foreach(line IN LISTS lines)
    if(line MATCHES "${directive}")
      set(header "${CMAKE_MATCH_1}")
      judge_include("${file}" "${header}")
      if(fault)
        string(APPEND faults " ${file} includes ${header}, ${fault}\n")
      endif()
    endif()
  endforeach()
endforeach()
if(faults)
  message(FATAL_ERROR "${faults}")
endif()
