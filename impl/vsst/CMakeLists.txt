reclaimsim_proto(vsst_proto impl/vsst/proto/records.proto)
reclaimsim_library(vsst_impl FOLDERS impl/vsst
  LINKS vsst_proto reclaimsim::rocksdb ${XXHASH_LIBRARY})
