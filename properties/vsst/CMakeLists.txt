reclaimsim_library(vsst_model FOLDERS model/vsst)

reclaimsim_proto(vsst_proto impl/vsst/proto/records.proto)
reclaimsim_library(vsst_impl FOLDERS impl/vsst
  LINKS vsst_proto reclaimsim::rocksdb ${XXHASH_LIBRARY})

find_package(nlohmann_json REQUIRED)
reclaimsim_library(vsst_subject FOLDERS properties/vsst
  LINKS vsst_model vsst_impl reclaimsim::sim fmt::fmt nlohmann_json::nlohmann_json)
