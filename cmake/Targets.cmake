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
include(${CMAKE_CURRENT_LIST_DIR}/Unity.cmake)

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

# entcap_product_sources(variable COLD patterns...) is entcap_sources() for the library and the
# program. Files whose path in the folder matches a pattern hold no hot loop, and get -O1, which
# compiles much faster than -O3. A build without the tests joins the files into larger units.
function(entcap_product_sources variable)
  cmake_parse_arguments(SOURCES "" "" "COLD" ${ARGN})
  entcap_sources(sources)
  set(hot "")
  set(cold "")
  list(JOIN SOURCES_COLD "|" pattern)
  foreach(source IN LISTS sources)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE path)
    if(pattern AND path MATCHES "^(${pattern})")
      list(APPEND cold ${source})
    else()
      list(APPEND hot ${source})
    endif()
  endforeach()
  if(ENTCAP_UNITY AND NOT ENTCAP_BUILD_TESTS)
    entcap_join_sources(hot hot ${hot})
    entcap_join_sources(cold cold ${cold})
  endif()
  set_property(SOURCE ${cold} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
  set(${variable} ${hot} ${cold} PARENT_SCOPE)
endfunction()

# entcap_add_part(name USES parts... LINKS libraries... HEADERS names... COLD patterns...) makes the
# calling folder the static library entcap_<name>, and a part of entcap::entcap. HEADERS are the
# part's own among the public headers. It may include its own headers, and those of the parts that
# it links through USES, directly or not.
function(entcap_add_part name)
  cmake_parse_arguments(PART "" "" "USES;LINKS;HEADERS;COLD" ${ARGN})
  entcap_product_sources(sources COLD ${PART_COLD})
  add_library(entcap_${name} STATIC ${sources})
  entcap_configure(entcap_${name})
  set_target_properties(entcap_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(entcap_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  # A parent project that chose no build type would otherwise get an unoptimised engine.
  target_compile_options(entcap_${name} PRIVATE $<$<CONFIG:>:-O2>)
  target_include_directories(entcap_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  list(TRANSFORM PART_USES PREPEND entcap_)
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
