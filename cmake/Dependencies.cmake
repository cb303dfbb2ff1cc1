# What the library links. The installed package includes this file too.

function(entcap_missing what debian_package)
  message(FATAL_ERROR
    "entcap needs ${what}. On Debian or Ubuntu: sudo apt-get install ${debian_package}")
endfunction()

# find_package(name ...), which names the Debian package if it fails.
macro(entcap_find debian_package name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    entcap_missing(${name} ${debian_package})
  endif()
endmacro()

find_package(Threads REQUIRED)
entcap_find(libfmt-dev fmt)
entcap_find(libtbb-dev TBB)
entcap_find(libpugixml-dev pugixml)
entcap_find(libyaml-cpp-dev yaml-cpp)
find_package(PkgConfig QUIET)
if(NOT PKG_CONFIG_FOUND)
  entcap_missing(pkg-config pkgconf)
endif()
pkg_check_modules(ENTCAP_CBC QUIET IMPORTED_TARGET cbc)
if(NOT ENTCAP_CBC_FOUND)
  entcap_missing(CBC "coinor-libcbc-dev zlib1g-dev")
endif()
# CBC links zlib, but its package does not depend on it.
if("z" IN_LIST ENTCAP_CBC_LIBRARIES AND NOT pkgcfg_lib_ENTCAP_CBC_z)
  entcap_missing(zlib zlib1g-dev)
endif()

# yaml-cpp has namespaced its target since 0.8.
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp INTERFACE IMPORTED)
  target_link_libraries(yaml-cpp::yaml-cpp INTERFACE yaml-cpp)
endif()

# glibc has iconv built in. macOS and conda have a library, whose header may hide glibc's, and
# FindIconv does not look for that beside glibc.
if(NOT TARGET entcap::iconv)
  find_library(ENTCAP_ICONV_LIBRARY iconv)
  add_library(entcap::iconv INTERFACE IMPORTED)
  if(ENTCAP_ICONV_LIBRARY)
    target_link_libraries(entcap::iconv INTERFACE ${ENTCAP_ICONV_LIBRARY})
  endif()
endif()
