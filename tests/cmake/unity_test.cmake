# The files of a folder are compiled as one unit, with the same warnings as alone.
include(${CMAKE_CURRENT_LIST_DIR}/small_project.cmake)

function(write_source name private after)
  file(WRITE "${source}/part/${name}.cpp" "namespace {\n${private}\n}  // namespace\n${after}\n")
endfunction()

file(WRITE "${source}/part/CMakeLists.txt" "set(ENTCAP_WERROR ON)\nentcap_add_part(part COLD cold)")
write_source(a "constexpr int limit = 1;" "int a() { return limit; }")
write_source(inner/b "constexpr int limit = 2;" "int b() { return limit; }")
write_source(cold "constexpr int limit = 3;" "int cold() { return limit; }")
write_source(c "" "int c() { return 0; }")
configure_project(part)
expect_build("")

write_source(c "constexpr int limit = 4;" "int c() { return limit; }")
expect_build("redefinition of")
write_source(c "" "int c() { int unused = 0; return 0; }")
expect_build("unused variable")
