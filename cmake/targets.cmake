# How every target of ours is built. Each takes the .cc files of its folders, compiled as one unit:
# on two cores, parsing the same headers again for every small file would triple the build. So
# names in anonymous namespaces must be unique within a target.

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    # Assertions stay on.
    set(CMAKE_BUILD_TYPE Release)
    set(CMAKE_CXX_FLAGS_RELEASE "-O2")
  endif()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/sanitize.cmake)

# Whole targets compile fastest from cold, and small batches fastest after an edit.
set(RECLAIMSIM_BATCH_SIZE 0 CACHE STRING "Source files compiled as one; 0 for a whole target")

# All that clang-tidy needs of a build.
add_custom_target(reclaimsim_generated)

function(reclaimsim_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_include_directories(${target} SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/generated)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
    # g++ 12 reports overlapping copies inside std::string's operator+, where there are none.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${RECLAIMSIM_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES
    RECLAIMSIM_NO_PLACE_NAMES ON CXX_EXTENSIONS OFF UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${RECLAIMSIM_BATCH_SIZE})
endfunction()

# The .cc files in and below the given folders, which are relative to the project's root.
function(reclaimsim_sources result)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  list(TRANSFORM ARGN APPEND /*.cc)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# reclaimsim_library(NAME FOLDERS folder... LINKS library...)
function(reclaimsim_library target)
  cmake_parse_arguments(ARG "" "" "FOLDERS;LINKS" ${ARGN})
  reclaimsim_sources(sources ${ARG_FOLDERS})
  add_library(${target} STATIC ${sources})
  reclaimsim_configure(${target})
  target_link_libraries(${target} PUBLIC ${ARG_LINKS})
endfunction()

# A library of the messages in one .proto file, included as "impl/om/proto/records.pb.h".
function(reclaimsim_proto target proto)
  string(REGEX REPLACE "\\.proto$" ".pb" stem ${PROJECT_BINARY_DIR}/generated/${proto})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/generated)
  add_custom_command(OUTPUT ${stem}.cc ${stem}.h
    COMMAND protobuf::protoc -I ${PROJECT_SOURCE_DIR} --cpp_out ${PROJECT_BINARY_DIR}/generated
            ${PROJECT_SOURCE_DIR}/${proto}
    DEPENDS ${PROJECT_SOURCE_DIR}/${proto})
  add_custom_target(${target}_generated DEPENDS ${stem}.cc ${stem}.h)
  add_dependencies(reclaimsim_generated ${target}_generated)
  add_library(${target} STATIC ${stem}.cc)
  add_dependencies(${target} ${target}_generated)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_definitions(${target} PRIVATE NDEBUG)
  target_include_directories(${target} SYSTEM PUBLIC ${PROJECT_BINARY_DIR}/generated)
  target_link_libraries(${target} PUBLIC protobuf::libprotobuf-lite)
endfunction()

# reclaimsim_test(NAME FOLDERS folder... LINKS library...): a GoogleTest program, part of the target
# `tests`. It finds the checkout at RECLAIMSIM_SOURCE_DIR.
function(reclaimsim_test target)
  cmake_parse_arguments(ARG "" "" "FOLDERS;LINKS" ${ARGN})
  reclaimsim_sources(sources ${ARG_FOLDERS})
  add_executable(${target} ${sources})
  reclaimsim_configure(${target})
  # The time goes into the libraries under test, so optimising the tests further only slows the build.
  # Under the sanitizers, even -O1 triples it.
  target_compile_options(${target} PRIVATE
    "$<IF:$<BOOL:${RECLAIMSIM_SANITIZE}>,-O0;-fno-sanitize=fuzzer-no-link,-O1>")
  target_compile_definitions(${target} PRIVATE RECLAIMSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${target} PRIVATE ${ARG_LINKS} GTest::gtest_main)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
  add_dependencies(tests ${target})
endfunction()

# reclaimsim_benchmark(NAME FOLDERS folder... LINKS library...): a Google Benchmark program in
# build/bench, part of the target `benchmarks`. It has its own main(), which prints its ratios.
function(reclaimsim_benchmark target)
  cmake_parse_arguments(ARG "" "" "FOLDERS;LINKS" ${ARGN})
  reclaimsim_sources(sources ${ARG_FOLDERS})
  add_executable(${target} ${sources})
  reclaimsim_configure(${target})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
  target_link_libraries(${target} PRIVATE ${ARG_LINKS} benchmark::benchmark)
  add_dependencies(benchmarks ${target})
endfunction()

# Adds each folder below the current one that has a CMakeLists.txt, but for subjects left out.
function(reclaimsim_add_folders)
  file(GLOB lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
  foreach(list ${lists})
    cmake_path(GET list PARENT_PATH folder)
    if(folder IN_LIST RECLAIMSIM_SUBJECTS OR NOT EXISTS ${PROJECT_SOURCE_DIR}/model/${folder})
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()
