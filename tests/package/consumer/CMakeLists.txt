# A separate project that uses entcap, by either route.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(ENTCAP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(entcap GIT_REPOSITORY ${ENTCAP_GIT_URL} GIT_TAG ${ENTCAP_GIT_TAG})
  FetchContent_MakeAvailable(entcap)
else()
  find_package(entcap 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE entcap::entcap)

add_executable(first_release first_release.cpp)
target_link_libraries(first_release PRIVATE entcap::entcap)
