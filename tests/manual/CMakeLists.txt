# The manual's code is cut from its pages whenever they change, so the two cannot drift apart.

# Finds the next block with this fence in the variable `page`. Sets `block` to its text, or to
# nothing, and leaves what follows it in `page`.
function(take_block fence)
  set(block "" PARENT_SCOPE)
  set(opening "\n```${fence}\n")
  string(FIND "${page}" "${opening}" start)
  if(start EQUAL -1)
    return()
  endif()
  string(LENGTH "${opening}" length)
  math(EXPR start "${start} + ${length}")
  string(SUBSTRING "${page}" ${start} -1 rest)
  string(FIND "${rest}" "\n```\n" end)
  math(EXPR end "${end} + 1")
  string(SUBSTRING "${rest}" 0 ${end} text)
  string(SUBSTRING "${rest}" ${end} -1 rest)
  set(block "${text}" PARENT_SCOPE)
  set(page "${rest}" PARENT_SCOPE)
endfunction()

# Leaves an unchanged file alone, so that an edit of the prose rebuilds nothing.
function(write_block name)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${name}.new "${block}")
  file(COPY_FILE ${CMAKE_CURRENT_BINARY_DIR}/${name}.new ${CMAKE_CURRENT_BINARY_DIR}/${name}
    ONLY_IF_DIFFERENT)
endfunction()

macro(read_page name)
  file(READ ${PROJECT_SOURCE_DIR}/docs/${name} page)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/${name})
endmacro()

# In library.md, each `cpp` block is a program, and the next `text` block is what it prints.
read_page(library.md)
set(number 0)
take_block(cpp)
while(NOT block STREQUAL "")
  math(EXPR number "${number} + 1")
  set(name library_${number})
  write_block(${name}.cpp)
  take_block(text)
  write_block(${name}.txt)
  add_executable(${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PRIVATE entcap::entcap)
  add_test(NAME "manual: program ${number} of library.md prints what the page says"
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${name}> -DEXPECTED=${name}.txt
      -DCONFIGS=${PROJECT_SOURCE_DIR}/configs -P ${CMAKE_CURRENT_SOURCE_DIR}/check_output.cmake)
  take_block(cpp)
endwhile()
if(number EQUAL 0)
  message(FATAL_ERROR "docs/library.md has no cpp block")
endif()

# The `cpp` blocks of contributing.md are parts, which contributing_test.cpp includes and calls.
read_page(contributing.md)
foreach(part solver method format)
  take_block(cpp)
  write_block(contributing_${part}.inc)
endforeach()
entcap_add_tests(manual)
target_include_directories(test_manual PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
