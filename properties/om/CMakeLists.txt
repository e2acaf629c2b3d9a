# All that knows only a target. It links no implementation.
set(folders target state explain checks events search world)
list(TRANSFORM folders PREPEND properties/om/)
reclaimsim_library(om_world FOLDERS ${folders} LINKS om_model fmt::fmt reclaimsim::sim)
reclaimsim_library(om_own FOLDERS properties/om/own LINKS om_world om_impl)
reclaimsim_library(om_subject FOLDERS properties/om/remote
  LINKS om_own reclaimsim::sim nlohmann_json::nlohmann_json)
target_sources(om_subject PRIVATE subject.cc)

add_executable(reclaimsim-om-adapter adapter/main.cc)
reclaimsim_configure(reclaimsim-om-adapter)
set_target_properties(reclaimsim-om-adapter PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(reclaimsim-om-adapter PRIVATE RECLAIMSIM_RELEASE="${PROJECT_VERSION}")
target_link_libraries(reclaimsim-om-adapter PRIVATE om_subject reclaimsim::sim)
