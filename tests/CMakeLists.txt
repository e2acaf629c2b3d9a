find_package(GTest REQUIRED)
include(GoogleTest)
add_custom_target(tests)
reclaimsim_add_folders()

# The example knows nothing of our build, so it gets our warnings here.
add_subdirectory(${PROJECT_SOURCE_DIR}/examples/store example)
foreach(target store_sim store_test)
  reclaimsim_configure(${target})
  add_dependencies(tests ${target})
endforeach()
