find_package(yaml-cpp REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(MD_LIBRARY md REQUIRED)

reclaimsim_proto(om_records impl/om/tables/records.proto)
reclaimsim_library(om_store FOLDERS impl/store LINKS reclaimsim::rocksdb fmt::fmt Boost::headers)
reclaimsim_library(om_impl FOLDERS impl/om LINKS om_records om_store yaml-cpp ${MD_LIBRARY})
reclaimsim_library(om_model FOLDERS model/om LINKS Boost::headers)
# g++ 12 reports a read past the end when a small_vector is moved, where there is none.
target_compile_options(om_model INTERFACE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)

# All that knows only a target. It links no implementation.
set(folders target state explain checks events search world)
list(TRANSFORM folders PREPEND properties/om/)
reclaimsim_library(om_world FOLDERS ${folders} LINKS om_model fmt::fmt reclaimsim::disk)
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
