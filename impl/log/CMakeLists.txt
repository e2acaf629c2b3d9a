reclaimsim_library(log_impl FOLDERS impl/log LINKS reclaimsim::rocksdb ${XXHASH_LIBRARY})
set_target_properties(log_impl PROPERTIES UNITY_BUILD_BATCH_SIZE 13)
