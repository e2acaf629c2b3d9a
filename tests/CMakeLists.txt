find_package(GTest REQUIRED)
include(GoogleTest)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)
add_custom_target(tests)
reclaimsim_add_folders()

# The examples know nothing of our build, so they get our warnings here.
add_subdirectory(${PROJECT_SOURCE_DIR}/examples/store example)
add_subdirectory(${PROJECT_SOURCE_DIR}/examples/service service-example)
foreach(target store_sim store_test library_sim library_test)
  reclaimsim_configure(${target})
  add_dependencies(tests ${target})
endforeach()
set_target_properties(library_sim library_test PROPERTIES RECLAIMSIM_NO_PLACE_NAMES OFF)
