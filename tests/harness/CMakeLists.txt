find_package(nlohmann_json REQUIRED)

reclaimsim_library(toy_subject FOLDERS tests/harness/toy
  LINKS reclaimsim::sim nlohmann_json::nlohmann_json)
add_executable(toy program/main.cc)
reclaimsim_configure(toy)
target_link_libraries(toy PRIVATE toy_subject)

reclaimsim_test(harness_test FOLDERS tests/harness/unit
  LINKS toy_subject nlohmann_json::nlohmann_json GTest::gmock ${RAPIDCHECK_LIBRARY})
add_dependencies(tests toy)

add_test(NAME Harness.AsAProcess
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/process_test.py $<TARGET_FILE:toy>)
add_test(NAME Harness.Outputs
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/outputs_test.py $<TARGET_FILE:toy>)
add_test(NAME Harness.Adapters
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/adapter_test.py $<TARGET_FILE:toy>)
if(TARGET reclaimsim AND NOT RECLAIMSIM_SANITIZE)
  add_test(NAME Harness.SaysWhenMemoryRunsOut
    COMMAND prlimit --data=60000000 $<TARGET_FILE:reclaimsim> replay /dev/zero)
  set_tests_properties(Harness.SaysWhenMemoryRunsOut PROPERTIES
    PASS_REGULAR_EXPRESSION "the harness failed: out of memory")
endif()
add_test(NAME Harness.Identity
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/identity_test.py ${CMAKE_COMMAND})
add_test(NAME Harness.SlurmCluster
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/slurm_cluster_test.py $<TARGET_FILE:toy>)
add_test(NAME Harness.Slurm COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/slurm_test.sh
  ${PROJECT_SOURCE_DIR}/sim/cli/reclaimsim-slurm $<TARGET_FILE:toy>)
set_tests_properties(Harness.Slurm PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 400)
