# Including a header of a target that is not linked fails the build, though it would compile.
include(${CMAKE_CURRENT_LIST_DIR}/small_project.cmake)

foreach(part base middle aside top)
  foreach(file ${part}/code.cpp ${part}/inner.hpp include/entcap/${part}.hpp)
    file(WRITE "${source}/${file}" "")
  endforeach()
endforeach()
file(WRITE "${source}/base/CMakeLists.txt" "entcap_add_part(base HEADERS base)")
file(WRITE "${source}/middle/CMakeLists.txt" "entcap_add_part(middle USES base HEADERS middle)")
file(WRITE "${source}/aside/CMakeLists.txt" "entcap_add_part(aside USES base HEADERS aside)")
file(WRITE "${source}/top/CMakeLists.txt" "entcap_add_part(top USES middle HEADERS top)")
configure_project(base middle aside top)

# Times of files move in ticks, and a build overlooks a change in the tick in which the last one ended.
function(rewrite file text)
  file(TOUCH "${SCRATCH}/before")
  file(WRITE "${source}/${file}" "${text}")
  # This is also true of equal times.
  while("${SCRATCH}/before" IS_NEWER_THAN "${source}/${file}")
    file(TOUCH "${source}/${file}")
  endwhile()
endfunction()

function(try_include file header complaint)
  rewrite(${file} "#include ${header}\n")
  expect_build("${complaint}")
  rewrite(${file} "")
endfunction()

try_include(top/code.cpp [["base/inner.hpp"]] "")
try_include(top/code.cpp [["entcap/base.hpp"]] "")
try_include(top/code.cpp [["aside/inner.hpp"]] "entcap_top may not use the private headers of aside/")
try_include(top/inner.hpp [["../aside/inner.hpp"]] "private headers of aside/")
try_include(base/code.cpp [["top/inner.hpp"]] "private headers of top/")
try_include(top/code.cpp <entcap/aside.hpp> "HEADERS of no part that entcap_top links")
try_include(include/entcap/top.hpp [["top/inner.hpp"]] "a public header must not include a private")
try_include(top/code.cpp <pugixml.hpp> "entcap_top does not link pugixml::pugixml")
