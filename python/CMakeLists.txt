# Builds the package into python/entcap of the build folder, from where it can be imported.
option(ENTCAP_PYTHON "Build the Python package" OFF)
if(NOT ENTCAP_PYTHON)
  return()
endif()
entcap_find(python3-dev Python 3.9 COMPONENTS Interpreter Development.Module)
entcap_find(pybind11-dev pybind11 2.10 CONFIG)

set(package ${CMAKE_CURRENT_BINARY_DIR}/entcap)
entcap_sources(sources)
pybind11_add_module(entcap_python NO_EXTRAS ${sources})
entcap_configure(entcap_python)
entcap_join_by_folder(entcap_python)
entcap_optimise_lightly(entcap_python)
target_link_libraries(entcap_python PRIVATE entcap)
# Like the program, the module is a user of the library, and gets no private header but its own.
get_property(public_headers GLOBAL PROPERTY ENTCAP_HEADERS)
entcap_check_includes(entcap_python FOLDERS python HEADERS ${public_headers})
set_target_properties(entcap_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/entcap
  entcap/*.py entcap/*.pyi entcap/py.typed)
foreach(module IN LISTS modules)
  configure_file(entcap/${module} ${package}/${module} COPYONLY)
endforeach()

# What a wheel holds beside the Python files: setup.py installs this component.
install(TARGETS entcap_python DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS entcap_cli DESTINATION bin COMPONENT python EXCLUDE_FROM_ALL)
if(TARGET entcap_mpi)
  install(TARGETS entcap_mpi DESTINATION bin COMPONENT python EXCLUDE_FROM_ALL)
endif()
