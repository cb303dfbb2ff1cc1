entcap_add_tests(models PkgConfig::ENTCAP_CBC Threads::Threads)

# AMPL's own reader checks the NL files. Without it, those tests are skipped.
find_path(ENTCAP_ASL_DIR asl.h PATH_SUFFIXES ampl-netlib-solvers asl)
find_library(ENTCAP_ASL_LIBRARY NAMES amplsolver asl)
if(ENTCAP_ASL_DIR AND ENTCAP_ASL_LIBRARY)
  target_include_directories(test_models SYSTEM PRIVATE ${ENTCAP_ASL_DIR})
  target_link_libraries(test_models PRIVATE ${ENTCAP_ASL_LIBRARY} ${CMAKE_DL_LIBS})
  set_source_files_properties(ampl_reader.cpp PROPERTIES COMPILE_DEFINITIONS ENTCAP_HAS_ASL)
endif()
