reclaimsim_part(nlohmann_json::nlohmann_json)

set(identity ${PROJECT_BINARY_DIR}/generated/sim/report/identity.inc)
add_custom_target(reclaimsim_identity BYPRODUCTS ${identity}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${identity} -P ${CMAKE_CURRENT_SOURCE_DIR}/identity.cmake
  COMMENT "Noting the commit" VERBATIM)
add_dependencies(sim_report reclaimsim_identity)
add_dependencies(reclaimsim_generated reclaimsim_identity)
# Alone, so that a commit compiles nothing else again.
set_source_files_properties(identity.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
