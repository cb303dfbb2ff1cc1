# Header-only dependencies: needed to compile entcap, not to link against it.
entcap_find(nlohmann-json3-dev nlohmann_json)
find_path(ENTCAP_RANDOM123_DIR Random123/philox.h)
if(NOT ENTCAP_RANDOM123_DIR)
  entcap_missing(Random123 librandom123-dev)
endif()
find_path(ENTCAP_BOOST_MATH_DIR boost/math/distributions/students_t.hpp)
if(NOT ENTCAP_BOOST_MATH_DIR)
  entcap_missing(Boost.Math libboost-dev)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/Includes.cmake)

# Gives a target the project's warnings, private headers and header-only dependencies.
function(entcap_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_include_directories(${target} SYSTEM PRIVATE ${ENTCAP_RANDOM123_DIR} ${ENTCAP_BOOST_MATH_DIR}
    $<TARGET_PROPERTY:nlohmann_json::nlohmann_json,INTERFACE_INCLUDE_DIRECTORIES>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
    -Wno-missing-field-initializers $<$<BOOL:${ENTCAP_WERROR}>:-Werror>)
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

# Sets `variable` to the sources of the calling folder.
function(entcap_sources variable)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Compiles the files that `target` has in each folder as one unit, so that the standard headers are
# parsed, and their templates optimised, once. The files of a folder therefore share their private
# names. Units go by folder, not by count, so that a new file does not regroup the others.
function(entcap_join_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ENTCAP_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${folder})
  endforeach()
endfunction()

# For code with no hot loop: -O1 compiles much faster than -O3.
function(entcap_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# What the files of the library are compiled with.
function(entcap_configure_part target)
  entcap_configure(${target})
  entcap_join_by_folder(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  # A parent project that chose no build type would otherwise get an unoptimised engine.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O2>)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()

# entcap_add_part(name USES parts... LINKS libraries... HEADERS names... COLD patterns...) makes the
# calling folder the static library entcap_<name>, and a part of entcap::entcap. HEADERS are the
# part's own among the public headers. It may include its own headers, and those of the parts that
# it links through USES, directly or not. Files whose path in the folder starts with one of the COLD
# patterns are optimised lightly.
function(entcap_add_part name)
  cmake_parse_arguments(PART "" "" "USES;LINKS;HEADERS;COLD" ${ARGN})
  list(TRANSFORM PART_USES PREPEND entcap_)
  entcap_sources(hot)
  set(cold "")
  list(JOIN PART_COLD "|" pattern)
  foreach(source IN LISTS hot)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE path)
    if(pattern AND path MATCHES "^(${pattern})")
      list(APPEND cold ${source})
      list(REMOVE_ITEM hot ${source})
    endif()
  endforeach()

  add_library(entcap_${name} STATIC ${hot})
  entcap_configure_part(entcap_${name})
  if(cold)
    # CMake joins no file that has options of its own, so these get a target of their own.
    add_library(entcap_${name}_cold OBJECT ${cold})
    entcap_configure_part(entcap_${name}_cold)
    entcap_optimise_lightly(entcap_${name}_cold)
    target_link_libraries(entcap_${name}_cold PRIVATE ${PART_LINKS})
    target_sources(entcap_${name} PRIVATE $<TARGET_OBJECTS:entcap_${name}_cold>)
  endif()
  target_link_libraries(entcap_${name} PUBLIC ${PART_USES} PRIVATE ${PART_LINKS})
  target_link_libraries(entcap INTERFACE entcap_${name})
  set_property(GLOBAL APPEND PROPERTY ENTCAP_PARTS entcap_${name})
  set_property(GLOBAL APPEND PROPERTY ENTCAP_HEADERS ${PART_HEADERS})

  set(folders ${name})
  set(headers ${PART_HEADERS})
  foreach(used IN LISTS PART_USES)
    get_target_property(used_folders ${used} ENTCAP_FOLDERS)
    get_target_property(used_headers ${used} ENTCAP_HEADERS)
    list(APPEND folders ${used_folders})
    list(APPEND headers ${used_headers})
  endforeach()
  list(REMOVE_DUPLICATES folders)
  list(REMOVE_DUPLICATES headers)
  set_target_properties(entcap_${name} PROPERTIES
    ENTCAP_FOLDERS "${folders}" ENTCAP_HEADERS "${headers}")
  entcap_check_includes(entcap_${name}
    FOLDERS ${folders} HEADERS ${headers} OWN_HEADERS ${PART_HEADERS} LINKS ${PART_LINKS})
endfunction()
