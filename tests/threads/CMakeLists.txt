find_package(nlohmann_json REQUIRED)

reclaimsim_library(threaded_programs FOLDERS tests/threads/programs LINKS reclaimsim::sim)
add_executable(threaded program/main.cc)
reclaimsim_configure(threaded)
target_link_libraries(threaded PRIVATE threaded_programs)
add_dependencies(tests threaded)

reclaimsim_test(threads_test FOLDERS tests/threads/unit
  LINKS threaded_programs nlohmann_json::nlohmann_json GTest::gmock)

if(NOT RECLAIMSIM_SANITIZE)
  add_test(NAME Threads.UnderADebugger
    COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/debugger_test.py $<TARGET_FILE:threaded>)
endif()

# As a user's code is built.
set_target_properties(threaded_programs threads_test PROPERTIES RECLAIMSIM_NO_PLACE_NAMES OFF)
