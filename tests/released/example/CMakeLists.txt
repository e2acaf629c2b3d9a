# A project of its own: copy this folder anywhere. It is also built with reclaimsim's own tests.
cmake_minimum_required(VERSION 3.25)
project(store LANGUAGES CXX)

set(RECLAIMSIM_GIT_URL "" CACHE STRING "Build reclaimsim from here, instead of an installed one")
set(RECLAIMSIM_GIT_TAG main CACHE STRING "Its branch, tag or commit")
if(RECLAIMSIM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(reclaimsim GIT_REPOSITORY ${RECLAIMSIM_GIT_URL} GIT_TAG ${RECLAIMSIM_GIT_TAG})
  FetchContent_MakeAvailable(reclaimsim)
elseif(PROJECT_IS_TOP_LEVEL)
  find_package(reclaimsim 0.1 REQUIRED)
endif()

add_executable(store_sim main.cc)
target_link_libraries(store_sim PRIVATE reclaimsim::sim)

find_package(GTest)
if(GTest_FOUND)
  enable_testing()
  add_executable(store_test store_test.cc)
  target_link_libraries(store_test PRIVATE reclaimsim::sim GTest::gtest_main)
  add_test(NAME store_test COMMAND store_test)
endif()
