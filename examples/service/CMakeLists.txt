# A project of its own: copy this folder anywhere. It is also built with reclaimsim's own tests.
cmake_minimum_required(VERSION 3.25)
project(service LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  # A search finds more when it is optimised, and when assertions stay on.
  set(CMAKE_BUILD_TYPE Release)
  set(CMAKE_CXX_FLAGS_RELEASE -O2)
endif()

set(RECLAIMSIM_CHECKOUT "" CACHE PATH "Build reclaimsim from this folder")
set(RECLAIMSIM_GIT_URL "" CACHE STRING "Or fetch it from here; with neither, use an installed one")
set(RECLAIMSIM_GIT_TAG main CACHE STRING "Its branch, tag or commit")
if(RECLAIMSIM_CHECKOUT)
  add_subdirectory(${RECLAIMSIM_CHECKOUT} _deps/reclaimsim-build)  # where FetchContent builds it
elseif(RECLAIMSIM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(reclaimsim GIT_REPOSITORY ${RECLAIMSIM_GIT_URL} GIT_TAG ${RECLAIMSIM_GIT_TAG})
  FetchContent_MakeAvailable(reclaimsim)
elseif(PROJECT_IS_TOP_LEVEL)
  find_package(reclaimsim 0.1 REQUIRED)
endif()

add_executable(library_sim main.cc)
target_link_libraries(library_sim PRIVATE reclaimsim::sim)

find_package(GTest)
if(GTest_FOUND)
  enable_testing()
  add_executable(library_test library_test.cc)
  target_link_libraries(library_test PRIVATE reclaimsim::sim GTest::gtest_main)
  add_test(NAME library_test COMMAND library_test)
endif()
