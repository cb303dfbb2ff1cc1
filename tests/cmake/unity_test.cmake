# Files are joined into one unit, but never two of which one would change what the other means.
include(${CMAKE_CURRENT_LIST_DIR}/small_project.cmake)

function(write_source name before private after)
  file(WRITE "${source}/part/${name}.cpp"
    "${before}\nnamespace {\n${private}\n}  // namespace\n${after}\n")
endfunction()

file(WRITE "${source}/part/CMakeLists.txt" "entcap_add_part(part)")
file(WRITE "${source}/part/row.hpp" "struct Row {};\nnamespace other {\nconstexpr int limit = 0;\n}\n")
write_source(a "" "constexpr int limit = 1;" "")
write_source(b "" "constexpr int limit = 2;" "")
write_source(c "" "struct Base {};\nclass Row final : Base {};" "")
write_source(d [[#include "part/row.hpp"]] "" "Row row;")
write_source(e "" "[[nodiscard]] constexpr int pick(int) { return 1; }" "")
write_source(f "" "constexpr int pick(double) { return 2; }" "static_assert(pick(0) == 2);")
write_source(g "namespace more {\n  int Base;\n}" "using namespace more;" "int g = Base;")
configure_project(part)
expect_build("")

file(GLOB units "${SCRATCH}/build/part/hot_*.cpp")
list(LENGTH units count)
if(count LESS 2 OR count GREATER 4)
  message(FATAL_ERROR "The seven files should make two to four units, but make ${count}")
endif()
