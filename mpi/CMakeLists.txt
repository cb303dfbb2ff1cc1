option(ENTCAP_MPI "Build the MPI module if MPI is installed" ON)
if(NOT ENTCAP_MPI)
  return()
endif()
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  message(STATUS "MPI was not found, so entcap will run on one machine only")
  return()
endif()

entcap_sources(sources)
add_library(entcap_mpi MODULE ${sources})
entcap_configure(entcap_mpi)
entcap_join_by_folder(entcap_mpi)
entcap_optimise_lightly(entcap_mpi)
target_include_directories(entcap_mpi PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(entcap_mpi PRIVATE MPI::MPI_CXX)
# The module links no part of the library, and uses only what these two headers define in full.
entcap_check_includes(entcap_mpi FOLDERS mpi HEADERS error team LINKS MPI::MPI_CXX)
set_target_properties(entcap_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Another project's program may lie anywhere, so launcher.hpp tells it where the module is.
set(installed_folder $<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}/entcap)
if(IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR})
  set(installed_folder ${CMAKE_INSTALL_LIBDIR}/entcap)
endif()
target_compile_definitions(entcap INTERFACE
  $<INSTALL_INTERFACE:ENTCAP_MODULE_FOLDER="${installed_folder}">)
if(NOT PROJECT_IS_TOP_LEVEL)
  target_compile_definitions(entcap INTERFACE
    $<BUILD_INTERFACE:ENTCAP_MODULE_FOLDER="${PROJECT_BINARY_DIR}">)
endif()
add_dependencies(entcap entcap_mpi)
